"""What the command line prints on standard error goes to the logger "optiperc"."""

import logging


def say(note: bytes | str) -> None:
    text = note if isinstance(note, str) else note.decode(errors="replace")
    level = logging.INFO if text.startswith("using the CPU") else logging.WARNING
    logging.getLogger("optiperc").log(level, "%s", text)

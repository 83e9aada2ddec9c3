"""Run by the Python that a wheel is installed for: it works, and on its own libraries."""

import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

#: The C and C++ runtimes.
ALWAYS_THERE = re.compile(r"ld-linux|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so")
PROGRAM = """
import sys, optiperc
result = optiperc.dismantle(sys.argv[1], "egp", stop=2)
print(result.removed, optiperc.report(result, sys.argv[2]).exists())
"""


def run(*command):
    """Its output, and the libraries that the loader started for it."""
    done = subprocess.run(
        command, env={**os.environ, "LD_DEBUG": "libs"}, capture_output=True, text=True, check=True
    )
    return done.stdout, set(re.findall(r"calling init: (\S+)", done.stderr))


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    edges = "".join(f'<edge source="hub" target="{leaf}"/>' for leaf in "abcd")
    nodes = "".join(f'<node id="{node}"/>' for node in ("hub", *"abcd"))
    (folder / "star.graphml").write_text(f"<graphml><graph>{nodes}{edges}</graph></graphml>")
    with tarfile.open(archive := folder / "star.tar.xz", "w:xz") as packed:
        packed.add(folder / "star.graphml", "star.graphml")

    printed, in_python = run(sys.executable, "-c", PROGRAM, archive, folder / "out")
    assert printed.split() == ["1", "True"], printed
    command = Path(sys.executable).with_name("optiperc")
    printed, in_command = run(command, "dismantle", archive, "--method=egp", "--stop=2", "--json")
    assert json.loads(printed)["removed"] == 1, printed

pythons_own = run(sys.executable, "-c", "import decimal, json, logging, numpy, zlib")[1]
for loaded in (in_python - pythons_own, in_command - pythons_own):
    assert any("optiperc.libs/libarchive" in path for path in loaded), loaded
    foreign = {
        path
        for path in loaded
        if not Path(path).is_relative_to(sys.prefix) and not ALWAYS_THERE.match(Path(path).name)
    }
    assert not foreign, f"the wheel needs {foreign}"

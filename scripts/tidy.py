#!/usr/bin/env python3
"""Run clang-tidy on every C++ file of a build folder.

Files that share their flags are checked as one, since nearly all the time goes to system headers.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Flags = tuple[str, ...]


def own_sources(compiled: Path) -> list[Path]:
    """The project's files behind one compile command, which may be a unity build's."""
    files = [compiled]
    if compiled.name.startswith("unity_"):
        files = [Path(name) for name in re.findall('#include "(.*)"', compiled.read_text())]
    return [file for file in files if file.suffix == ".cpp" and "site-packages" not in file.parts]


def includes_by_flags(build: Path) -> dict[Flags, list[str]]:
    groups: dict[Flags, list[str]] = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = [word for word in words if word.startswith(("-I", "-D", "-std", "-fopenmp"))]
        for index, word in enumerate(words):
            flags += words[index : index + 2] if word == "-isystem" else []
        for file in own_sources(Path(entry["file"])):
            # Each top folder apart, and each benchmark, as they have their own main functions.
            top = file.resolve().relative_to(ROOT).parts[0]
            folder = f"-DFOLDER={file.stem if top == 'bench' else top}"
            groups[(*flags, folder)].append(f'#include "{file}"\n')
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def is_clean(flags: Flags, includes: list[str]) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as source:
        source.writelines(includes)
        source.flush()
        options = [f"--config-file={ROOT}/.clang-tidy", f"--header-filter=^{ROOT}/[^b]|/bench/"]
        command = ["clang-tidy", "--quiet", *options, source.name, "--", *flags]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout, done.stderr)
    return done.returncode == 0


def main() -> int:
    groups = includes_by_flags(Path(sys.argv[1]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(is_clean, groups, groups.values()))) else 1


if __name__ == "__main__":
    sys.exit(main())

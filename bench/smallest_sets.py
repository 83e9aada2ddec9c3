#!/usr/bin/env python3
"""Run `--method best` with each objective on every network in a folder, as a Markdown table."""

import argparse
import json
from pathlib import Path

from timed_run import timed_run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="a folder of NAME.txt.gz edge lists")
    parser.add_argument("--program", default="build/release/optiperc")
    parser.add_argument("--out", type=Path, help="keep each run's files in this folder")
    options = parser.parse_args()

    print("| Network | Nodes | Removed | Seconds | CPU seconds | Area | Seconds | CPU seconds |")
    print("|---" * 8 + "|")
    for path in sorted(options.networks.glob("*.txt.gz"), key=lambda path: path.stat().st_size):
        name = path.name.removesuffix(".txt.gz")
        cells = []
        for objective, measure in (("size", "removed"), ("area", "area")):
            command = [options.program, "dismantle", path, "--method=best", "--threads=2", "--json"]
            command += [f"--objective={objective}"]
            command += [f"--out={options.out / name / objective}"] if options.out else []
            run = timed_run(command)
            summary = json.loads(run.output)
            cells += [round(summary[measure], 6), round(run.seconds, 1), round(run.cpu_seconds, 1)]
        print("", name, summary["nodes"], *cells, "", sep=" | ", flush=True)


if __name__ == "__main__":
    main()

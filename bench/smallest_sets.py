#!/usr/bin/env python3
"""Run `--method best` with each objective on every network in a folder, as a Markdown table."""

import argparse
import json
import subprocess
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="a folder of NAME.txt.gz edge lists")
    parser.add_argument("--program", default="build/release/optiperc")
    parser.add_argument("--out", type=Path, help="keep each run's files in this folder")
    options = parser.parse_args()

    print("| Network | Nodes | Removed | Seconds | Area | Seconds |\n|---|---|---|---|---|---|")
    for path in sorted(options.networks.glob("*.txt.gz"), key=lambda path: path.stat().st_size):
        name = path.name.removesuffix(".txt.gz")
        cells = []
        for objective, measure in (("size", "removed"), ("area", "area")):
            command = [options.program, "dismantle", path, "--method=best", "--threads=2", "--json"]
            command += [f"--objective={objective}"]
            command += [f"--out={options.out / name / objective}"] if options.out else []
            summary = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
            cells += [round(summary[measure], 6), round(summary["seconds"]["total"], 1)]
        print("", name, summary["nodes"], *cells, "", sep=" | ", flush=True)


if __name__ == "__main__":
    main()

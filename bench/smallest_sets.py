#!/usr/bin/env python3
"""Run `--method best` with each objective on every network in a folder, as a Markdown table.

With --release, an earlier program takes turns with this one.
"""

import argparse
import json
import re
import statistics
from collections import defaultdict
from pathlib import Path

from timed_run import timed_run

MEASURES = {"size": "removed", "area": "area"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="a folder of NAME.txt.gz edge lists")
    parser.add_argument("--program", default="build/release/optiperc")
    parser.add_argument("--release", help="the earlier program")
    parser.add_argument("--only", default="", help="a pattern for 'OBJECTIVE NETWORK'")
    parser.add_argument("--out", type=Path, help="keep each of our orders in this folder")
    options = parser.parse_args()

    titles = ["Objective", "Network", "Nodes", "`best`", "Seconds"]
    titles += ["The release's", "Its seconds", "Ratio", "Ratio of times"] if options.release else []
    print("", *titles, "\n" + "|---" * len(titles) + "|", sep=" | ")
    paths = sorted(options.networks.glob("*.txt.gz"), key=lambda path: path.stat().st_size)
    ratios = defaultdict(list)
    for objective, measure in MEASURES.items():
        for path in paths:
            name = path.name.removesuffix(".txt.gz")
            if not re.search(options.only, f"{objective} {name}"):
                continue
            words = ["dismantle", path, "--method=best", f"--objective={objective}", "--threads=2"]
            keep = [f"--out={options.out / name / objective}"] if options.out else []
            ours = json.loads(timed_run([options.program, *words, "--json", *keep]).output)
            seconds = ours["seconds"]["total"]
            cells = [objective, name, ours["nodes"], round(ours[measure], 6), f"{seconds:.1f}"]
            if options.release:
                theirs = json.loads(timed_run([options.release, *words, "--json"]).output)
                pair = ours[measure] / theirs[measure], seconds / theirs["seconds"]["total"]
                ratios[objective].append(pair)
                cells += [round(theirs[measure], 6), f"{theirs['seconds']['total']:.1f}"]
                cells += [f"{pair[0]:.4f}", f"{pair[1]:.2f}"]
            print("", *cells, "", sep=" | ", flush=True)
    for objective, pairs in ratios.items():
        values, times = zip(*pairs, strict=True)
        print(
            f"\n{objective}: the worst ratio is {max(values):.4f}, and the geometric mean "
            f"{statistics.geometric_mean(values):.4f}; of the times, "
            f"{max(times):.2f} and {statistics.geometric_mean(times):.2f}."
        )


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Time whole runs of optiperc beside an earlier release, in turns, and check that the orders agree.

Prints a Markdown table. With --busy it compares one thread with several beside busy processes.
"""

import argparse
import csv
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from beside_peer import network_file

CASES = [
    ("gowalla", "--radius=3"),
    ("gowalla", "--radius=4"),
    ("twitter", "--radius=5"),
    ("er-1m", "--radius=5"),
    ("er-1m", "--radius=3"),
    ("coauthors", "--method=betweenness"),
]


def agree(first: str, second: str) -> bool:
    """The same order, but that nodes whose real scores differ by rounding may change places."""
    if first == second:
        return True
    one, other = (
        {row["node"]: row["score"] for row in csv.DictReader(text.splitlines())}
        for text in (first, second)
    )
    if not any("." in score for score in one.values()) or one.keys() != other.keys():
        return False
    by_rank = zip(one.values(), other.values(), strict=True)
    by_node = ((score, other[node]) for node, score in one.items())
    return all(math.isclose(float(x), float(y), rel_tol=1e-11) for x, y in (*by_rank, *by_node))


def median_seconds(commands: list[list[str]], repeats: int) -> list[float]:
    """The commands take turns, so that a drift in the machine's speed hits them alike."""
    seconds: list[list[float]] = [[] for _ in commands]
    orders = []
    for _ in range(repeats):
        for command, times in zip(commands, seconds, strict=True):
            start = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=True)
            times.append(time.perf_counter() - start)
            orders.append(done.stdout)
    if not all(agree(orders[0], order) for order in orders):
        sys.exit(f"the orders differ: {' '.join(commands[0])}")
    return [statistics.median(times) for times in seconds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", help="a folder of NAME.txt.gz edge lists")
    against = parser.add_mutually_exclusive_group(required=True)
    against.add_argument("--release", type=os.path.abspath, help="the earlier program")
    against.add_argument("--busy", type=int, help="how many busy processes to start")
    parser.add_argument("--program", type=os.path.abspath, default="build/release/optiperc")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--repeats", type=int, default=3, help="the median counts")
    parser.add_argument("--only", default="", help="the cases whose text contains this")
    options = parser.parse_args()

    other = (options.release, options.threads) if options.release else (options.program, "1")
    print(f"| Work | optiperc | {'The release' if options.release else 'One thread'} | Ratio |")
    print("|---|---|---|---|")
    spin = [sys.executable, "-c", "while True: pass"]
    busy = [subprocess.Popen(spin) for _ in range(options.busy or 0)]
    try:
        with tempfile.TemporaryDirectory() as scratch:
            for network, flag in CASES:
                if options.only not in f"{network} {flag}":
                    continue
                edges = network_file(network, options, Path(scratch))
                words = ["dismantle", str(edges), flag, "--backend=cpu", "--csv"]
                programs = [(options.program, options.threads), other]
                commands = [[path, *words, f"--threads={count}"] for path, count in programs]
                ours, theirs = median_seconds(commands, options.repeats)
                row = (
                    f"| {network} `{flag}` | {ours:.2f} s | {theirs:.2f} s | {theirs / ours:.2f} |"
                )
                print(row, flush=True)
    finally:
        for process in busy:
            process.kill()


if __name__ == "__main__":
    main()

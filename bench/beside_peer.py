#!/usr/bin/env python3
"""Time whole runs of optiperc beside CI_HEAP (Morone, Min, Bo, Mari and Makse 2016).

Prints a Markdown table. Each program reads its own format; converting is not timed.
"""

import argparse
import gzip
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

GENERATED = {"er-1m": (1_000_000, 3.5), "er-14m": (14_346_653, 3.53)}


@dataclass(frozen=True)
class Case:
    network: str
    radius: int
    batch: str
    with_peer: bool = True


CASES = [
    Case("er-1m", 3, "1"),
    Case("er-1m", 3, "0.1%"),
    Case("twitter", 2, "0.1%"),
    Case("brightkite", 2, "1"),
    Case("stanford-web", 2, "0.1%", with_peer=False),
    Case("stanford-web", 3, "0.1%", with_peer=False),
    Case("er-14m", 3, "0.1%", with_peer=False),
]


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    """Wall-clock seconds and peak megabytes of one process."""
    start = time.perf_counter()
    with tempfile.NamedTemporaryFile("r") as peak:
        timed = ["/usr/bin/time", "--format=%M", f"--output={peak.name}", *command]
        subprocess.run(timed, cwd=folder, capture_output=True, check=True)
        return time.perf_counter() - start, int(peak.read()) * 1024 / 1e6


def write_adjacency(edges: Path, target: Path) -> None:
    """CI_HEAP wants a line for each node, numbered from 1, with its neighbours."""
    number: dict[str, int] = {}
    rows: list[set[int]] = []
    with gzip.open(edges, "rt") if edges.suffix == ".gz" else edges.open() as lines:
        for line in lines:
            if line.strip() and line[0] not in "#%":
                u, v = (number.setdefault(name, len(number)) for name in line.split()[:2])
                rows.extend(set() for _ in range(len(number) - len(rows)))
                if u != v:
                    rows[u].add(v + 1)
                    rows[v].add(u + 1)
    with target.open("w") as out:
        for node, row in enumerate(rows, 1):
            print(node, *sorted(row), file=out)


def network_file(name: str, options: argparse.Namespace, folder: Path) -> Path:
    if name not in GENERATED:
        return Path(options.networks, f"{name}.txt.gz").resolve()
    path = folder / f"{name}.txt"
    if not path.exists():
        nodes, degree = GENERATED[name]
        with path.open("w") as out:
            flags = [f"--nodes={nodes}", f"--mean-degree={degree}"]
            subprocess.run([options.program, "generate", "er", *flags], stdout=out, check=True)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", type=os.path.abspath, help="the CI_HEAP binary")
    parser.add_argument("networks", help="a folder of NAME.txt.gz edge lists")
    parser.add_argument("--program", type=os.path.abspath, default="build/release/optiperc")
    parser.add_argument("--threads", default="2")
    parser.add_argument("--repeats", type=int, default=5, help="ours only; the median counts")
    options = parser.parse_args()

    print("| Network | Radius | Batch | optiperc | Memory | CI_HEAP | Ratio |")
    print("|---|---|---|---|---|---|---|")
    peer_seconds: dict[tuple[str, int], float] = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for case in CASES:
            edges = network_file(case.network, options, folder)
            if not edges.exists():
                continue
            flags = [f"--radius={case.radius}", f"--batch={case.batch}", "--backend=cpu", "--csv"]
            ours = [options.program, "dismantle", str(edges), f"--threads={options.threads}"]
            runs = [measure(ours + flags, folder) for _ in range(options.repeats)]
            seconds = statistics.median(run[0] for run in runs)
            key = (case.network, case.radius)
            if case.with_peer and key not in peer_seconds:
                write_adjacency(edges, folder / "adjacency.txt")
                peer = [options.peer, "adjacency.txt", str(case.radius)]
                peer_seconds[key] = measure(peer, folder)[0]
            theirs = peer_seconds.get(key)
            versus = f"{theirs:.1f} s | {theirs / seconds:.0f}" if theirs else "not run |"
            print(
                f"| {case.network} | {case.radius} | {case.batch} | {seconds:.2f} s "
                f"| {max(run[1] for run in runs):.0f} MB | {versus} |",
                flush=True,
            )


if __name__ == "__main__":
    main()

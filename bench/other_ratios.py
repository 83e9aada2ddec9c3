#!/usr/bin/env python3
"""Time reading beside wc, the centralities beside igraph, and Python beside the command line.

Run it after scripts/test, as PYTHONPATH=build/release/python build/venv/bin/python THIS_FILE.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import igraph
import numpy as np

import optiperc

PROGRAM = "build/release/optiperc"


def seconds(work: Callable[[], object], repeats: int) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def command(*words: object) -> Callable[[], object]:
    return partial(subprocess.run, list(map(str, words)), capture_output=True, check=True)


def compare(
    name: str, ours: Callable[[], object], theirs: Callable[[], object], repeats: int = 2
) -> None:
    first, second = seconds(ours, repeats), seconds(theirs, repeats)
    print(f"| {name} | {first:.2f} s | {second:.2f} s | {first / second:.2f} |", flush=True)


def generated(folder: Path, nodes: int, degree: float) -> Path:
    path = folder / f"{nodes}.txt"
    with path.open("w") as out:
        flags = [f"--nodes={nodes}", f"--mean-degree={degree}"]
        subprocess.run([PROGRAM, "generate", "er", *flags], stdout=out, check=True)
    return path


def compare_centralities(edges: np.typing.NDArray[np.int64], methods: dict[str, str]) -> None:
    graph = igraph.Graph(edges[edges[:, 0] != edges[:, 1]])
    for ours, theirs in methods.items():
        name = f"{ours}, {graph.vcount():,} nodes; igraph"
        compare(name, partial(optiperc.scores, edges, ours), getattr(graph, theirs), repeats=1)


def main() -> None:
    print("| Work; beside | optiperc | The other | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for nodes in (500_000, 5_000_000):
            path = generated(Path(scratch), nodes, 10)
            compare(
                f"info, {5 * nodes:,} edges; wc -w",
                command(PROGRAM, "info", path),
                command("wc", "-w", path),
            )
        path = generated(Path(scratch), 1_000_000, 3.5)
        edges = np.loadtxt(path, dtype=np.int64)
        in_python = partial(optiperc.dismantle, edges)
        compare(
            "Python, 1,000,000 nodes; the command line",
            in_python,
            command(PROGRAM, "dismantle", path),
            3,
        )
        compare_centralities(
            edges,
            {"pagerank": "pagerank", "eigenvector": "eigenvector_centrality", "kcore": "coreness"},
        )
        edges = np.loadtxt(generated(Path(scratch), 10_000, 3.5), dtype=np.int64)
        compare_centralities(edges, {"closeness": "closeness", "betweenness": "betweenness"})


if __name__ == "__main__":
    main()

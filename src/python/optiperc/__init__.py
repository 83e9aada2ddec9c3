"""Finds the few nodes that hold a network together.

A `graph` is a networkx or igraph graph, a SciPy sparse matrix, a NumPy array or a list of edges, a
pandas edge table or adjacency matrix, or a path. Options have the command line's names and
defaults; `reading` takes those for reading a file, such as ``columns="from,to"``.
"""

import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from optiperc._native import core as _core
from optiperc._network import Network as _Network
from optiperc._network import as_texts as _as_texts
from optiperc._network import network_of as _network_of
from optiperc._node_lists import members_of as _members_of
from optiperc._node_lists import order_of as _order_of
from optiperc._result import Result
from optiperc._seeding import SeedResult, seed

__all__ = [
    "Error",
    "OptionError",
    "Result",
    "RunOutcome",
    "SeedResult",
    "dismantle",
    "eigenvalue",
    "evaluate",
    "run",
    "scores",
    "seed",
]
__version__ = _core.version

Error = _core.Error
OptionError = _core.OptionError
_Path = str | os.PathLike[str]


def _node_options(
    network: _Network,
    cost: Mapping[Any, float] | _Path | None,
    cost_column: str | int | None,
    protect: Iterable[Hashable] | _Path | None,
    encoding: object,
) -> tuple[dict[str, str], list[float], list[int]]:
    """The files to read, and the costs and protected nodes that are given outright."""
    files = {
        "cost": "",
        "protect": "",
        "cost_column": "" if cost_column is None else str(cost_column),
        "encoding": str(encoding or ""),
    }
    costs: list[float] = []
    protected: list[int] = []
    if isinstance(cost, str | os.PathLike):
        files["cost"] = os.fspath(cost)
    elif cost is not None:
        given = dict(cost)
        by_number = dict(zip(network.numbers_of(given), given.values(), strict=True))
        if len(by_number) < len(network.nodes):
            raise OptionError(f"there are {len(by_number)} costs for {len(network.nodes)} nodes")
        costs = [float(by_number[number]) for number in range(len(by_number))]
    if isinstance(protect, str | os.PathLike):
        files["protect"] = os.fspath(protect)
    elif protect is not None:
        protected = _members_of(network, protect)
    if not network.is_from_file and (files["protect"] or files["cost"] not in ("", "degree")):
        raise OptionError("files of costs or nodes go with a graph file; pass a mapping or a list")
    return files, costs, protected


def _listed(names: str | Iterable[str] | None) -> str | None:
    return names if names is None or isinstance(names, str) else ",".join(names) or None


def dismantle(
    graph: Any,
    method: str = "ci",
    radius: int | None = None,
    *,
    batch: int | str | None = None,
    stop: int | str | None = None,
    reinsert: str | None = None,
    seed: int | None = None,
    backend: str | None = None,
    threads: int | None = None,
    device: int | None = None,
    objective: str | None = None,
    effort: float | None = None,
    time_limit: float | None = None,
    cost: Mapping[Any, float] | _Path | None = None,
    protect: Iterable[Hashable] | _Path | None = None,
    samples: int | None = None,
    transmission: float | None = None,
    cost_column: str | int | None = None,
    budget: float | str | None = None,
    adaptive: bool | None = None,
    measure: str | Iterable[str] | None = None,
    **reading: object,
) -> Result:
    """Finds nodes whose removal leaves no component above `stop`, or that spend `budget`.

    `cost` is "degree", a file or a cost for every node; `protect` is a file or some nodes. After
    Ctrl-C, the KeyboardInterrupt's `result` is the best answer so far, or None.
    """
    if stop is not None and transmission is not None:
        raise OptionError("stop and transmission cannot be used together")
    options = {
        "method": method, "radius": radius, "batch": batch, "stop": stop, "reinsert": reinsert,
        "seed": seed, "backend": backend, "threads": threads, "device": device,
        "objective": objective, "effort": effort, "time_limit": time_limit, "samples": samples,
        "transmission": transmission, "budget": budget, "adaptive": adaptive,
        "measure": _listed(measure),
    }  # fmt: skip
    network = _network_of(graph, reading)
    files, costs, protected = _node_options(
        network, cost, cost_column, protect, reading.get("encoding")
    )
    try:
        return Result(
            network, _core.dismantle(network.graph, _as_texts(options), files, costs, protected)
        )
    except KeyboardInterrupt as interrupt:
        fields = vars(interrupt).get("result")
        vars(interrupt)["result"] = fields and Result(network, fields)
        raise


def scores(
    graph: Any,
    method: str = "ci",
    radius: int | None = None,
    *,
    samples: int | None = None,
    seed: int | None = None,
    backend: str | None = None,
    threads: int | None = None,
    device: int | None = None,
    **reading: object,
) -> dict[Hashable, float]:
    """Every node's Collective Influence or centrality in the intact graph."""
    options = {
        "method": method, "radius": radius, "samples": samples, "seed": seed, "backend": backend,
        "threads": threads, "device": device,
    }  # fmt: skip
    network = _network_of(graph, reading)
    values = _core.scores(network.graph, _as_texts(options))
    return dict(zip(network.nodes.tolist(), values.tolist(), strict=True))


def evaluate(
    graph: Any,
    order: Iterable[Hashable],
    *,
    stop: int | str | None = None,
    budget: float | str | None = None,
    cost: Mapping[Any, float] | _Path | None = None,
    cost_column: str | int | None = None,
    measure: str | Iterable[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    **reading: object,
) -> Result:
    """The curve and the measures of any order, up to the stop or as far as `budget` goes.

    A mapping or a Series from nodes to numbers is scores, and the highest goes first.
    """
    network = _network_of(graph, reading)
    numbers = _order_of(network, order)
    options = {
        "stop": stop, "budget": budget, "measure": _listed(measure), "samples": samples,
        "seed": seed, "threads": threads,
    }  # fmt: skip
    files, costs, _ = _node_options(network, cost, cost_column, None, reading.get("encoding"))
    return Result(network, _core.evaluate(network.graph, numbers, _as_texts(options), files, costs))


def eigenvalue(graph: Any, removed: Iterable[Hashable] = (), **reading: object) -> float:
    """The largest eigenvalue of the non-backtracking matrix once `removed` is gone."""
    network = _network_of(graph, reading)
    return _core.eigenvalue(network.graph, _members_of(network, removed))


class RunOutcome(NamedTuple):
    """Counts of an experiment's jobs, and the folder with its tables and report.html."""

    jobs: int
    finished: int
    failed: int
    out: Path


def run(
    config: _Path, out: _Path, *, shard: str | None = None, threads: int | None = None
) -> RunOutcome:
    """Runs or resumes the experiment in a JSON file. A failed job is logged and counted."""
    jobs, finished, failed = _core.run(os.fspath(config), os.fspath(out), shard or "", threads or 0)
    return RunOutcome(jobs, finished, failed, Path(out))

"""Turns each kind of graph into the library's, and remembers the caller's node objects."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optiperc._native import core
from optiperc._notes import say


def as_texts(options: Mapping[str, object]) -> dict[str, str]:
    """The options that are set, as the command line would get them."""

    def text(value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)

    return {
        key.replace("_", "-"): text(value) for key, value in options.items() if value is not None
    }


@dataclass(frozen=True)
class Network:
    graph: core.Graph
    #: The caller's object for each node's number.
    nodes: NDArray[Any]
    is_from_file: bool = False

    def numbers_of(self, nodes: Iterable[Hashable]) -> list[int]:
        numbers = {node: number for number, node in enumerate(self.nodes.tolist())}
        try:
            return [numbers[str(node) if self.is_from_file else node] for node in nodes]
        except KeyError as error:
            raise core.Error(f"{error} is not a node of the graph") from None


def _objects(items: Iterable[object]) -> NDArray[Any]:
    return np.fromiter(items, dtype=object)


def _numbered(nodes: NDArray[Any], pairs: object) -> Network:
    return Network(
        core.numbered(len(nodes), np.ascontiguousarray(pairs, np.uint32).reshape(-1, 2)), nodes
    )


def _from_pairs(pairs: Iterable[Any], declared: Iterable[Hashable] = ()) -> Network:
    numbers = {node: number for number, node in enumerate(declared)}
    ends: list[int] = []
    for pair in pairs:
        if (
            isinstance(pair, str)
            or len(pair) != 2
            or any(end is None or end != end for end in pair)
        ):
            raise core.Error(f"edge {len(ends) // 2} is not a pair of nodes: {pair!r}")
        ends += (numbers.setdefault(end, len(numbers)) for end in pair)
    return _numbered(_objects(numbers), ends)


def _from_array(edges: NDArray[Any]) -> Network:
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise core.Error(
            f"an edge array needs two columns, not the shape {edges.shape}. "
            "For an adjacency matrix, pass scipy.sparse.coo_array(matrix)."
        )
    if edges.dtype.kind not in "iu" or edges.size == 0:
        return _from_pairs(edges.tolist())
    if edges.min() >= 0 and edges.max() < 2**31:
        graph = core.by_first_appearance(np.ascontiguousarray(edges, np.uint32))
        return Network(graph, graph.codes())
    ids, codes = np.unique(edges, return_inverse=True)
    graph = core.by_first_appearance(np.ascontiguousarray(codes, np.uint32).reshape(-1, 2))
    return Network(graph, ids[graph.codes()])


def _from_table(table: Any, columns: Any) -> Network:
    titles = [str(title).lower() for title in table.columns]
    if columns is None:
        known = [("source", "target"), ("from", "to"), ("src", "dst"), titles[:2]]
        places = [titles.index(title) for title in next(p for p in known if set(p) <= set(titles))]
        if len(titles) > 2:
            say(f"edges come from the columns {[titles[p] for p in places]}".encode())
    else:
        wanted = columns.split(",") if isinstance(columns, str) else columns
        places = [list(table.columns).index(title) for title in wanted]
    ends = table.iloc[:, sorted(places)]
    if ends.isna().any(axis=None):
        raise core.Error(f"row {ends.isna().any(axis=1).idxmax()} of the table lacks a node")
    # Columns of two types would be cast to one, which can round long ids.
    return _from_array(ends.to_numpy(dtype=None if len(set(ends.dtypes)) == 1 else object))


def _from_sparse(matrix: Any) -> Network:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise core.Error(f"an adjacency matrix must be square, not {matrix.shape}")
    return _numbered(np.arange(matrix.shape[0]), np.column_stack(matrix.nonzero()))


def _from_igraph(graph: Any) -> Network:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    nodes = _objects(names) if len(set(names)) == graph.vcount() else np.arange(graph.vcount())
    return _numbered(nodes, graph.get_edgelist())


def _is_a(value: object, module: str, *classes: str) -> bool:
    """Imports nothing: a value of that class means that its module is loaded."""
    found = (getattr(sys.modules.get(module), name, None) for name in classes)
    return any(kind is not None and isinstance(value, kind) for kind in found)


def network_of(graph: Any, reading: Mapping[str, object]) -> Network:
    if isinstance(graph, str | os.PathLike):
        os.stat(graph)
        read = core.read(os.path.abspath(graph), as_texts(reading))
        return Network(read, _objects(read.names()), is_from_file=True)
    is_table = _is_a(graph, "pandas", "DataFrame")
    if unknown := reading.keys() - ({"columns"} if is_table else set()):
        raise core.OptionError(
            f"unknown option for this kind of graph: {', '.join(sorted(unknown))}"
        )
    if is_table:
        return _from_table(graph, reading.get("columns"))
    if _is_a(graph, "networkx", "Graph"):
        return _from_pairs(graph.edges(), declared=graph)
    if _is_a(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if _is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        return _from_sparse(graph)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph))
    if isinstance(graph, list | tuple):
        return _from_pairs(graph)
    raise TypeError(
        "expected a networkx or igraph graph, a SciPy sparse matrix, an edge array, list or "
        f"table, or a path; found {type(graph).__name__}"
    )

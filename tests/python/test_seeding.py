import _thread
import threading

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import optiperc

ARCS = [(7, 5, 1.0), (5, 3, 0.25), (7, 3, 0.0), (3, 9, 0.0)]
TABLE = pd.DataFrame([(head, p, tail) for tail, head, p in ARCS], columns=["to", "weight", "from"])


def digraph():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(ARCS)
    return graph


@pytest.mark.parametrize(
    ("graph", "directed"),
    [
        (digraph(), None),
        (nx.MultiDiGraph(digraph()), None),
        (igraph.Graph.TupleList(ARCS, directed=True, weights=True), None),
        (TABLE, True),
        (nx.to_pandas_adjacency(digraph()), True),
        (sparse.coo_array((TABLE["weight"], (TABLE["from"], TABLE["to"])), (10, 10)), True),
    ],
)
def test_every_kind_of_graph_gives_its_arcs(graph, directed):
    result = optiperc.seed(
        graph, "ic", 1, probability="column:weight", directed=directed, effort=0.05
    )
    assert (result.order, result.spread) == ([7], pytest.approx(2.25, abs=0.04))
    assert result.summary["directed"]
    assert 0.8 < result.guarantee <= 1


def test_directions_are_taken_or_dropped_as_asked():
    pairs = [(tail, head) for tail, head, _ in ARCS]
    for graph in pairs, np.array(pairs), np.array(pairs) - 6, TABLE[["to", "from"]], digraph():
        shift = -6 if isinstance(graph, np.ndarray) and graph.min() < 0 else 0
        for directed, spread in (True, 2), (False, 4):
            result = optiperc.seed(graph, threshold=1, seeds=[3 + shift], directed=directed)
            assert result.spread == spread
    assert optiperc.seed(nx.Graph(pairs), threshold=1, seeds=[3], directed=True).spread == 4


def test_a_file_gives_what_the_command_does(cli):
    name = cli.er(200)
    result = optiperc.seed(cli.folder / name, "lt", "2%", directed=True, effort=0.01, seed=4)
    flags = ["--model=lt", "--budget=2%", "--directed", "--effort=0.01", "--seed=4", "--csv"]
    cli.file("seeds.csv", cli("seed", name, *flags).stdout)
    table = pd.read_csv(cli.folder / "seeds.csv", dtype={"node": str})
    pd.testing.assert_frame_equal(result.to_pandas(), table, check_dtype=False)
    assert "4 seeds reach" in repr(result)
    given = optiperc.seed(cli.folder / name, threshold=0.5, seeds=cli.folder / "seeds.csv")
    assert given.order == result.order


def test_protected_nodes_are_no_seeds():
    assert optiperc.seed(nx.star_graph(5), threshold=1, protect=range(5)).order == [5]


def test_bad_input_is_refused():
    graph = digraph()
    graph.add_edge(9, 7)
    with pytest.raises(optiperc.Error, match="from 9 to 7: the probability 'weight' is missing"):
        optiperc.seed(graph, "ic", 1, probability="column:weight")
    graph.add_edge(9, 7, weight=2)
    with pytest.raises(optiperc.Error, match="is 2, not a number from 0 to 1"):
        optiperc.seed(graph, "ic", 1, probability="column:weight")
    for bare in TABLE, [(1, 2)], igraph.Graph([(0, 1)]):
        with pytest.raises(optiperc.Error, match="'p'"):
            optiperc.seed(bare, "ic", 1, probability="column:p")
    with pytest.raises(optiperc.Error, match="4 is not a node"):
        optiperc.seed(graph, seeds=[4])
    with pytest.raises(optiperc.OptionError, match="budget"):
        optiperc.seed(graph, "ic")


def test_ctrl_c_carries_the_best_seeds():
    graph = nx.barabasi_albert_graph(1000, 3, seed=1)
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        optiperc.seed(graph, threshold=0.5, effort=1e6, threads=1)
    assert caught.value.result.spread == 1000

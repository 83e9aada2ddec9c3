"""The same graph, as networkx, igraph, pandas, NumPy and SciPy write it."""

import json

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io


@pytest.fixture(params=[0, 1])
def plain(request):
    graph = nx.gnm_random_graph(12 + 70 * request.param, 20 + 150 * request.param, seed=3)
    graph.add_node(len(graph))
    if request.param:
        nx.set_edge_attributes(graph, 2.5, "weight")
    return graph


def check(cli, graph, keeps_isolated=True):
    nodes, edges, _ = cli.graph("file")
    assert edges == {frozenset(map(str, edge)) for edge in graph.edges}
    assert nodes == {str(node) for node in graph if keeps_isolated or graph.degree(node)}


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize("prefix", ["", "é"])
@pytest.mark.parametrize(
    "write",
    [
        nx.write_adjlist,
        nx.write_multiline_adjlist,
        nx.write_edgelist,
        nx.write_weighted_edgelist,
        nx.write_gexf,
        nx.write_gml,
        nx.write_graphml,
        nx.write_pajek,
        write_json,
    ],
)
def test_networkx(cli, plain, write, prefix):
    graph = nx.relabel_nodes(plain, lambda node: f"{prefix}{node}")
    write(graph, cli.folder / "file")
    check(cli, graph, keeps_isolated="edgelist" not in write.__name__)


@pytest.mark.parametrize("write", [nx.write_graph6, nx.write_sparse6])
def test_networkx_without_names(cli, plain, write):
    write(plain, cli.folder / "file")
    check(cli, plain)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "form", ["ncol", "lgl", "graphml", "graphmlz", "gml", "pajek", "dot", "leda"]
)
def test_igraph(cli, plain, form):
    graph = nx.relabel_nodes(plain, lambda node: f"x_{node}")
    theirs = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    theirs.write(str(cli.folder / "file"), format=form)
    check(cli, graph, keeps_isolated=form != "ncol")


@pytest.mark.parametrize("form", ["edgelist", "adjacency", "gml", "dot", "pajek", "dimacs"])
def test_igraph_without_names(cli, plain, form):
    flow = {"source": 0, "target": 1, "capacity": [1] * plain.size()} if form == "dimacs" else {}
    igraph.Graph(len(plain), list(plain.edges)).write(str(cli.folder / "file"), format=form, **flow)
    first = 1 if form in ("pajek", "dimacs") else 0
    check(cli, nx.relabel_nodes(plain, lambda node: node + first), form != "edgelist")


@pytest.mark.parametrize("prefix", ["", "x "])
@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_pandas(cli, plain, separator, index, prefix):
    graph = nx.relabel_nodes(plain, lambda node: f"{prefix}{node}")
    nx.to_pandas_edgelist(graph).to_csv(cli.folder / "file", sep=separator, index=index)
    check(cli, graph, keeps_isolated=False)
    nx.to_pandas_adjacency(graph).to_csv(cli.folder / "file", sep=separator, index=index)
    check(cli, graph)


def test_numpy_and_scipy(cli, plain):
    np.savetxt(cli.folder / "file", list(plain.edges))
    check(cli, plain, keeps_isolated=False)
    np.savetxt(cli.folder / "file", nx.to_numpy_array(plain), delimiter=",")
    check(cli, plain)
    for matrix in (nx.to_scipy_sparse_array(plain), nx.to_numpy_array(plain)):
        with (cli.folder / "file").open("wb") as out:
            scipy.io.mmwrite(out, matrix)
        check(cli, nx.relabel_nodes(plain, lambda node: node + 1))


def test_they_read_what_is_written(cli):
    graph = cli.er(300)
    cli("convert", graph, "g.mtx")
    assert scipy.io.mmread(cli.folder / "g.mtx").nnz == 2 * 525
    top = cli("dismantle", graph, "--csv", "--annotate=g.graphml").stdout.splitlines()[1].split(",")
    annotated = nx.read_graphml(cli.folder / "g.graphml")
    assert (len(annotated), annotated.size()) == (300, 525)
    expected = {"rank": 1, "degree": int(top[2]), "score": int(top[3]), "removed": True}
    assert annotated.nodes[top[1]] == expected
    assert "is the input" in cli.error("convert", graph, graph, status=2)

import csv
import hashlib
import io

import networkx as nx
import numpy as np
import pytest

GRAPHS = {
    "clustered": nx.powerlaw_cluster_graph(90, 2, 0.4, seed=1),
    "bipartite": nx.bipartite.gnmk_random_graph(25, 40, 130, seed=1),
    "pieces": nx.disjoint_union_all(
        [nx.karate_club_graph(), nx.grid_graph([4, 5]), nx.empty_graph(2)]
    ),
    "long loops": nx.Graph(nx.compose(nx.cycle_graph(40), nx.path_graph([0, *range(40, 69), 20]))),
}


def leading_eigenvector(graph):
    return dict(
        zip(
            graph, abs(np.linalg.eigh(nx.to_numpy_array(graph, weight=None))[1][:, -1]), strict=True
        )
    )


REFERENCES = {
    "hd": lambda graph: dict(graph.degree),
    "kcore": nx.core_number,
    "pagerank": lambda graph: nx.pagerank(graph, tol=1e-14, max_iter=999, weight=None),
    "eigenvector": leading_eigenvector,
    "closeness": nx.closeness_centrality,
    "betweenness": lambda graph: nx.betweenness_centrality(graph, normalized=False),
}


def saved(cli, graph):
    nx.write_adjlist(graph, cli.folder / "g.adjlist")
    return "g.adjlist"


def column(text, name):
    return {int(row["node"]): float(row[name]) for row in csv.DictReader(io.StringIO(text))}


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("method", REFERENCES)
def test_centralities_agree_with_networkx(cli, method, name):
    values = column(cli("scores", saved(cli, GRAPHS[name]), "--method", method).stdout, "score")
    assert values == pytest.approx(REFERENCES[method](GRAPHS[name]), abs=1e-9)
    order = column(cli("dismantle", "g.adjlist", "--method", method, "--csv").stdout, "score")
    assert list(order.values()) == sorted(values.values(), reverse=True)[: len(order)]


def test_hda_takes_the_highest_degree_that_is_left(cli):
    graph = GRAPHS["clustered"].copy()
    for node, score in column(
        cli("dismantle", saved(cli, graph), "--method=hda", "--csv").stdout, "score"
    ).items():
        assert graph.degree(node) == score == max(degree for _, degree in graph.degree)
        graph.remove_node(node)


def test_egp_halves_a_lattice(cli):
    graph = saved(cli, nx.convert_node_labels_to_integers(nx.grid_graph([20, 20])))
    assert cli.json("dismantle", graph, "--method=egp", "--stop=60%")["removed"] <= 22


def test_a_long_quadratic_run_warns_first(cli):
    graph = cli.file("g.txt", "".join(f"{node} {node + 1}\n" for node in range(0, 100_000, 2)))
    assert "--samples" in cli("scores", graph, "--method=betweenness", "--threads=1").stderr


@pytest.mark.parametrize("name", GRAPHS)
def test_the_eigenvalue_agrees_with_a_dense_solver(cli, name):
    arcs = list(GRAPHS[name].to_directed().edges)
    matrix = [
        [first[1] == second[0] and first[0] != second[1] for second in arcs] for first in arcs
    ]
    found = cli.json("theory", "eigenvalue", saved(cli, GRAPHS[name]))
    assert found["converged"]
    assert found["eigenvalue"] == pytest.approx(
        max(np.linalg.eigvals(np.array(matrix, float)).real), abs=1e-7
    )


def test_theory_takes_an_order_from_a_method_or_a_file(cli):
    graph = cli.er(500)
    summary = cli.json("dismantle", graph, "--transmission=0.5", "--out=out")
    for order in ("--order=out/order.csv", "--method=ci --reinsert=none"):
        found = cli.json(
            "theory", "eigenvalue", graph, "--transmission=0.5", "--out=plots", *order.split()
        )
        assert found["threshold_rank"] == summary["removed"]
    assert (cli.folder / "plots/eigenvalue-by-q.svg").exists()


@pytest.mark.parametrize(
    ("words", "digest"),
    [("sf --gamma 2.5", "13c23bdc7ac343b5"), ("regular --degree 4", "a86ca90c39966215")],
)
def test_generators_give_the_same_graph_everywhere(cli, words, digest):
    text = cli("generate", *words.split(), "--nodes=500").stdout
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == digest

import csv
import json

import jsonschema
import networkx as nx
import pytest

PATH = "a b\nb c\nc d\nd e\n"


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.fixture
def novel(cli):
    graph = nx.les_miserables_graph()
    return graph, cli.file("novel.txt", "".join(f"{a} {b}\n" for a, b in graph.edges))


def test_the_best_three_nodes_beat_the_head_of_an_order(cli, novel):
    head = cli.json("dismantle", novel[1], "--budget=3")
    best = cli.json("dismantle", novel[1], "--budget=3", "--method=best")
    assert (head["removed"], head["budget"], head["reached_stop"]) == (3, 3, False)
    assert head["largest_component"] >= 54
    assert (best["removed"], best["largest_component"]) == (3, 46)


def test_measures_and_recomputed_betweenness_match_networkx(cli, novel):
    graph, path = novel
    flags = ["--method=betweenness", "--adaptive", "--batch=1", "--measure=pairs,efficiency"]
    done = cli("dismantle", path, *flags, "--budget=6", "--csv")
    assert "warning" not in done.stderr
    assert done.stdout.startswith("rank,node,degree,score,largest_component,pairs,efficiency\n")
    assert len(rows_of(done.stdout)) == 6
    for row in rows_of(done.stdout):
        values = nx.betweenness_centrality(graph)
        assert row["node"] == max(values, key=values.get)
        graph.remove_edges_from(list(graph.edges(row["node"])))
        sizes = map(len, nx.connected_components(graph))
        assert int(row["pairs"]) == sum(size * (size - 1) // 2 for size in sizes)
        assert float(row["efficiency"]) == pytest.approx(nx.global_efficiency(graph))


def test_an_estimate_comes_with_its_error_and_the_report_plots_it(cli, novel):
    cli("dismantle", novel[1], "--measure=efficiency,pairs", "--samples=20", "--out=out")
    assert float(rows_of((cli.folder / "out/order.csv").read_text())[0]["efficiency_sem"]) > 0
    report = (cli.folder / "out/report.html").read_text()
    assert "global efficiency" in report
    assert "connected pairs" in report


def test_stop_zero_gives_the_curve_to_the_last_node(cli):
    rows = rows_of(cli("dismantle", cli.file("g", PATH), "--stop=0", "--csv").stdout)
    assert (len(rows), rows[-1]["largest_component"]) == (5, "0")


def test_evaluate_reports_the_cost_area_and_the_pairs(cli):
    graph, order = cli.file("g", PATH), cli.file("o", "b\nd\n")
    summary = cli.json("evaluate", graph, order, "--cost=degree", "--measure=pairs")
    assert summary["cost_area"] == pytest.approx((2 * 3 + 2 * 1) / 8 / 5)
    assert (summary["pairs"], summary["curves"]["pairs"]) == (0, [10, 3, 0])
    assert "cost_area 0.200000" in cli("evaluate", graph, order, "--cost=degree").stdout
    head = cli.json("evaluate", graph, order, "--budget=1")
    assert (head["removed"], head["pairs"], head["reached_stop"]) == (1, 3, False)
    best = cli.json("dismantle", graph, "--method=best", "--cost=degree")
    assert (best["cost_area"], best["largest_component"], best["pairs"]) == (0.2, 1, 0)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--method=best --objective=pairs", "needs a budget"),
        ("--budget=0", "above 0"),
        ("--budget=101%", "up to 100%"),
        ("--budget=2.5", "not a whole number"),
        ("--budget=2 --transmission=0.5", "cannot be used together"),
        ("--method=best --stop=0 --protect=p", "none can be protected"),
        ("--method=bpd --adaptive", "cannot honour --adaptive"),
        ("--measure=pair", "pairs"),
        ("--cost=degree", "without --budget"),
    ],
)
def test_bad_usage_is_refused_before_the_graph_is_read(cli, flags, message):
    assert message in cli.error("dismantle", "missing.txt", *flags.split(), status=2)


def test_best_says_that_a_budget_replaces_the_stop(cli):
    done = cli("dismantle", cli.file("g", PATH), "--method=best", "--budget=1", "--stop=2")
    assert "--stop is ignored" in done.stderr


def test_a_config_sweeps_the_budget(cli, root):
    config = {
        "networks": cli.file("g", PATH),
        "budget": [1, "40%"],
        "measure": "pairs,efficiency",
        "methods": [
            {"method": "best", "objective": "pairs"},
            {"method": "betweenness", "adaptive": True, "stop": 0},
        ],
    }
    jsonschema.validate(config, json.loads((root / "configs/schema.json").read_text()))
    cli("run", cli.file("config.json", json.dumps(config)), "--out=out")
    jobs = rows_of((cli.folder / "out/jobs.csv").read_text())
    assert [job["pairs"] for job in jobs] == ["2", "0", "2", "1"]
    report = (cli.folder / "out/report.html").read_text()
    assert "After the last removal" in report
    assert "global efficiency" in report

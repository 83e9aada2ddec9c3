import networkx as nx
import pytest

import optiperc


def test_a_budget_with_measures():
    graph = nx.les_miserables_graph()
    result = optiperc.dismantle(graph, "best", budget=3, measure=["pairs", "efficiency"])
    assert result.largest_component[-1] == result.summary["largest_component"] == 46
    assert result.pairs[0] == 77 * 76 // 2
    assert result.efficiency[0] == pytest.approx(nx.global_efficiency(graph))
    assert list(result.to_pandas().columns[-2:]) == ["pairs", "efficiency"]
    with pytest.raises(optiperc.OptionError, match="needs a budget"):
        optiperc.dismantle(graph, "best", objective="pairs")


def test_a_recomputed_attack_to_the_last_node():
    result = optiperc.dismantle(nx.cycle_graph(8), "betweenness", adaptive=True, stop=0)
    assert result.order == [0, 4, 2, 6, 1, 3, 5, 7]


def test_evaluate_takes_costs():
    costs = dict(enumerate([1, 2, 1, 5, 1]))
    assert optiperc.evaluate(nx.path_graph(5), [1, 3], cost=costs).cost_area == 11 / 50
    assert optiperc.evaluate(nx.path_graph(5), [1, 3], cost=costs, budget=6).order == [1]

#include "search/smallest_area.hpp"

#include <algorithm>
#include <array>

#include "curve/trace.hpp"
#include "graph/subgraph.hpp"
#include "search/annealer.hpp"
#include "search/greedy_cut.hpp"
#include "search/order_polish.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

using Nodes = std::vector<Node>;

Nodes without(std::span<const Node> nodes, Nodes others) {
  std::ranges::sort(others);
  Nodes rest;
  std::ranges::copy_if(nodes, std::back_inserter(rest),
                       [&](Node node) { return !std::ranges::binary_search(others, node); });
  return rest;
}

void append(Nodes& order, const Nodes& more) {
  order.insert(order.end(), more.begin(), more.end());
}

/// Appends a layer that brings the components from `upper` down to `lower`. The part of it that
/// is enough for twice that size goes first, and so on.
void append_nested(const Problem& problem, Nodes& order, const Nodes& layer, NodeCount lower,
                   NodeCount upper, const Budget& budget) {
  const auto middle = static_cast<NodeCount>(std::min(2.0 * lower, 0.5 * (lower + upper)));
  if (layer.size() < 3 || lower > 0.7 * upper || middle <= lower || budget.is_over()) {
    return append(order, arranged(problem.graph, order, layer));
  }
  const Subproblem left = reduce(problem, order, middle);
  const Nodes candidates = left.lower(layer, problem.graph.node_count());
  Nodes first;
  // Folding may have put a tree of the layer's nodes inside one that is not.
  if (const Subproblem choice = contract_around(left.problem, candidates, middle);
      std::ranges::all_of(choice.problem.weights,
                          [&](NodeCount weight) { return weight <= middle; })) {
    const Cut start =
        greedy_cut(choice.problem, choice.lower(candidates, left.problem.graph.node_count()));
    Budget own = budget.part(0, 0.3);
    own.work = std::min(own.work, 20'000.0 * static_cast<double>(choice.originals.size()));
    first = left.lift(choice.lift(anneal(choice.problem, start, {0.6, 0.1}, own).nodes));
  }
  append_nested(problem, order, first, middle, upper, budget.part(0.3, 1));
  append(order, arranged(problem.graph, order, without(layer, order)));
}

/// Cuts freely at `limit` first, and then at ever smaller sizes.
Nodes descend_from(const Problem& problem, NodeCount limit, const Nodes& final_cut,
                   bool with_clusters, const Budget& budget) {
  Nodes order;
  const std::vector<Suggester> known{[&](const Monitor&) { return final_cut; }};
  double spent = 0;
  for (NodeCount upper = problem.graph.node_count(); upper > problem.limit; limit /= 3) {
    if (limit < 1.5 * problem.limit || budget.is_over()) limit = problem.limit;
    const double portion = (1 - spent) * (limit == problem.limit ? 1 : 0.5);
    const Nodes layer = smallest_cut(problem, order, limit, known, {false, with_clusters},
                                     budget.part(spent, spent + 0.8 * portion))
                            .nodes;
    append_nested(problem, order, layer, limit, upper,
                  budget.part(spent + 0.8 * portion, spent + portion));
    spent += portion;
    upper = limit;
  }
  return order;
}

}  // namespace

Nodes arranged(const Graph& graph, std::span<const Node> earlier, std::span<const Node> layer,
               Reinsertion rule) {
  if (layer.empty()) return {};
  const Graph left = without_nodes(graph, earlier);
  Nodes order;
  for (const std::uint32_t position : trace_order(left, layer, 0, rule).positions)
    order.push_back(layer[position]);
  return order;
}

Nodes smallest_area_order(const Problem& problem, const std::vector<Suggester>& suggesters,
                          const Budget& budget) {
  const NodeCount nodes = problem.graph.node_count();
  const SearchOutcome smallest =
      smallest_cut(problem, {}, problem.limit, suggesters, {}, budget.part(0, 0.25));
  const Nodes plain = arranged(problem.graph, {}, smallest.nodes);

  // A cut that is smallest at the end may start slowly, so others are tried beside it.
  std::vector<std::function<Nodes(const Budget&)>> plans;
  const std::size_t repeats =
      budget.work > 30'000.0 * static_cast<double>(problem.graph.edge_count()) ? 2 : 1;
  for (std::size_t repeat = 0; repeat < repeats; ++repeat) {
    for (const double first_share : {0.55, 0.35, 0.2}) {
      const auto limit = static_cast<NodeCount>(first_share * nodes);
      if (!smallest.clusters_compete && first_share < 0.5) continue;
      plans.emplace_back([&, limit](const Budget& own) {
        return descend_from(problem, limit, smallest.nodes, smallest.clusters_compete, own);
      });
    }
  }
  plans.emplace_back([&](const Budget& own) {
    Nodes order;
    append_nested(problem, order, smallest.nodes, problem.limit, nodes, own);
    return order;
  });
  for (const Suggester& suggester : suggesters) {
    for (const Reinsertion rule : {Reinsertion::clusters, Reinsertion::size}) {
      plans.emplace_back([&, rule](const Budget& own) {
        Nodes cut = suggester(stopping_at(own));
        append(cut, without(greedy_cut(problem, cut).nodes, cut));
        std::erase_if(cut, [&](Node node) { return problem.costs[node] == kProtected; });
        return arranged(problem.graph, {}, cut, rule);
      });
    }
  }
  Budget planning = budget.part(0.25, 0.85);
  planning.work *= share(plans.size(), plans.size() - 2 * suggesters.size());  // those need none
  std::vector<Nodes> orders = run_side_by_side(plans, plain, planning);
  std::erase(orders, plain);
  orders.push_back(plain);
  Nodes best = std::ranges::min(orders, {},
                                [&](const Nodes& order) { return weighted_area(problem, order); });
  best.resize(evaluate(problem.graph, best, Amount(problem.limit)).removed);
  polish_order(problem, best, budget.part(0.85, 1));
  return best;
}

}  // namespace optiperc

#include "search/nested_cuts.hpp"

#include <algorithm>

#include "search/annealer.hpp"
#include "search/greedy_cut.hpp"
#include "search/smallest_cut.hpp"

namespace optiperc {
namespace {

void append(Nodes& order, const Nodes& more) {
  order.insert(order.end(), more.begin(), more.end());
}

}  // namespace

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

Nodes descend_from(const Problem& problem, NodeCount limit, const Nodes& final_cut,
                   bool with_clusters, const Budget& budget) {
  Nodes order;
  const std::vector<Suggester> known{[&](const Monitor&) { return final_cut; }};
  double spent = 0;
  for (NodeCount upper = problem.graph.node_count(); upper > problem.limit; limit /= 3) {
    if (limit < 1.5 * problem.limit || budget.is_over()) limit = problem.limit;
    const double portion = (1 - spent) * (limit == problem.limit ? 1 : 0.5);
    const Nodes layer = smallest_cut(problem, order, limit, known, {false, with_clusters, true},
                                     budget.part(spent, spent + 0.8 * portion))
                            .nodes;
    append_nested(problem, order, layer, limit, upper,
                  budget.part(spent + 0.8 * portion, spent + portion));
    spent += portion;
    upper = limit;
  }
  return order;
}

}  // namespace optiperc

#include "search/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "graph/components.hpp"
#include "graph/limits.hpp"
#include "graph/subgraph.hpp"
#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// In units of a 1024th of the median, with a cap that leaves room for sums.
std::vector<Cost> whole_costs(const Task& task) {
  const std::vector<double>& given = task.options.costs;
  std::vector<Cost> costs(task.graph.node_count(), kUsualCost);
  std::vector<double> positive;
  std::ranges::copy_if(given, std::back_inserter(positive), [](double cost) { return cost > 0; });
  std::ranges::sort(positive);
  const double usual = positive.empty() ? 1 : positive[positive.size() / 2];
  for (std::size_t node = 0; node < given.size(); ++node) {
    costs[node] =
        static_cast<Cost>(std::clamp(std::round(given[node] / usual * kUsualCost), 1.0, 0x1p28));
  }
  for (const Node node : task.options.protect) costs[node] = kProtected;
  return costs;
}

/// Takes nodes out of a problem one by one.
class Peeler {
 public:
  Peeler(const Problem& problem, std::span<const Node> removed)
      : weights(problem.weights), is_gone(problem.weights.size(), false), problem_(problem) {
    for (Node node = 0; node < weights.size(); ++node) {
      degrees_.push_back(problem.graph.degree(node));
      if (degrees_.back() == 1) leaves_.push_back(node);
    }
    for (const Node node : removed) take_out(node);
  }

  /// Removing a leaf is never better than removing a neighbour that costs no more.
  void fold_leaves(NodeCount limit) {
    while (!leaves_.empty()) {
      const Node leaf = leaves_.back();
      leaves_.pop_back();
      if (is_gone[leaf] || degrees_[leaf] != 1) continue;
      const Node parent = *std::ranges::find_if(problem_.graph.neighbours(leaf),
                                                [&](Node node) { return !is_gone[node]; });
      if (problem_.costs[parent] > problem_.costs[leaf]) continue;
      weights[parent] += weights[leaf];
      take_out(leaf);
      if (weights[parent] <= limit) continue;
      forced.push_back(parent);
      take_out(parent);
    }
  }

  std::vector<NodeCount> weights;
  std::vector<bool> is_gone;
  std::vector<Node> forced;

 private:
  void take_out(Node node) {
    is_gone[node] = true;
    for (const Node other : problem_.graph.neighbours(node)) {
      if (--degrees_[other] == 1) leaves_.push_back(other);
    }
  }

  const Problem& problem_;
  std::vector<NodeCount> degrees_;
  std::vector<Node> leaves_;
};

}  // namespace

Problem problem_of(const Task& task) {
  const Graph& graph = task.graph;
  Problem problem{graph, std::vector<NodeCount>(graph.node_count(), 1), whole_costs(task),
                  task.stop};
  if (task.options.protect.empty()) return problem;
  std::vector<Node> removable;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (problem.costs[node] != kProtected) removable.push_back(node);
  }
  Components left(graph, removable);
  for (const Node node : task.options.protect) {
    if (left.largest() <= task.stop || left.size(left.root(node)) < left.largest()) continue;
    throw Error(
        fmt::format("the stop of {} is unreachable: {} protected nodes, {} among them, are "
                    "connected to each other. Protect fewer, or pass --stop {}.",
                    task.stop, left.largest(), quote(graph.name(node)), left.largest()));
  }
  return problem;
}

Cut cut_of(const Problem& problem, std::vector<Node> nodes) {
  Cut cut{std::move(nodes)};
  for (const Node node : cut.nodes) cut.cost += problem.costs[node];
  return cut;
}

std::vector<Node> Subproblem::lower(std::span<const Node> original_nodes,
                                    NodeCount original_count) const {
  std::vector<Node> places(original_count, kNoNode);
  for (Node node = 0; node < originals.size(); ++node) places[originals[node]] = node;
  std::vector<Node> nodes;
  for (const Node node : original_nodes) {
    if (places[node] != kNoNode) nodes.push_back(places[node]);
  }
  return nodes;
}

std::vector<Node> Subproblem::lift(std::span<const Node> nodes) const {
  std::vector<Node> lifted = forced;
  for (const Node node : nodes) lifted.push_back(originals[node]);
  return lifted;
}

Subproblem reduce(const Problem& problem, std::span<const Node> removed, NodeCount limit) {
  Peeler peeler(problem, removed);
  peeler.fold_leaves(limit);
  // Numbered breadth first, so that neighbours lie near each other in memory.
  std::vector<Node> originals;
  for (Node root = 0; root < peeler.weights.size(); ++root) {
    if (peeler.is_gone[root]) continue;
    const std::size_t first = originals.size();
    std::uint64_t weight = 0;
    originals.push_back(root);
    peeler.is_gone[root] = true;
    for (std::size_t next = first; next < originals.size(); ++next) {
      weight += peeler.weights[originals[next]];
      for (const Node other : problem.graph.neighbours(originals[next])) {
        if (!peeler.is_gone[other]) originals.push_back(other);
        peeler.is_gone[other] = true;
      }
    }
    if (weight <= limit) originals.resize(first);
  }
  std::vector<Node> places(peeler.weights.size(), kNoNode);
  std::vector<NodeCount> weights;
  std::vector<Cost> costs;
  for (const Node node : originals) {
    places[node] = static_cast<Node>(weights.size());
    weights.push_back(peeler.weights[node]);
    costs.push_back(problem.costs[node]);
  }
  return {{mapped_graph(problem.graph, places, originals.size()), std::move(weights),
           std::move(costs), limit},
          std::move(originals),
          std::move(peeler.forced)};
}

Subproblem contract_around(const Problem& problem, std::span<const Node> candidates,
                           NodeCount limit) {
  Components rest(problem.graph, candidates);
  std::vector<Node> places(problem.weights.size(), kNoNode);
  std::vector<Node> originals;
  std::vector<NodeCount> weights;
  std::vector<Cost> costs;
  for (Node node = 0; node < places.size(); ++node) {
    const Node root = rest.is_present(node) ? rest.root(node) : node;
    if (places[root] == kNoNode) {
      places[root] = static_cast<Node>(originals.size());
      originals.push_back(root);
      weights.push_back(0);
      costs.push_back(rest.is_present(node) ? kProtected : problem.costs[node]);
    }
    places[node] = places[root];
    weights[places[node]] += problem.weights[node];
  }
  return {{mapped_graph(problem.graph, places, originals.size()), std::move(weights),
           std::move(costs), limit},
          std::move(originals),
          {}};
}

}  // namespace optiperc

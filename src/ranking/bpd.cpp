#include "ranking/bpd.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "support/monitoring.hpp"
#include "support/portable_math.hpp"

namespace optiperc {
namespace {

constexpr int kFirstSweeps = 20;

struct Belief {
  /// Of staying, against being removed.
  double odds;
  NodeCount degree;
  Node node;

  /// Whether it should go first.
  bool operator<(const Belief& other) const {
    return std::tie(odds, other.degree, node) < std::tie(other.odds, degree, other.node);
  }
};

/// Sends a node's messages, damped by half, and returns its odds. A node that stays is a root or
/// has one neighbour as its parent, and every other neighbour is removed or is its child.
double update_beliefs(TwoCore& core, Node node, double reward) {
  double all_free = reward;
  double parents = 1;
  for (const TwoCore::Arc& arc : core.arcs(node)) {
    prefetch(&core.reverse(arc));
    const double is_free = arc.is_removed + arc.is_root;
    all_free *= is_free;
    parents += (1 - arc.is_removed) / is_free;
    if (all_free < 1e-200) all_free = 0;  // subnormal numbers are slow
  }
  for (const TwoCore::Arc& arc : core.arcs(node)) {
    const double inverse = 1.0 / (arc.is_removed + arc.is_root);
    const double as_root = all_free * inverse;
    const double half =
        0.5 / (1 + as_root * std::max(1.0, parents - (1 - arc.is_removed) * inverse));
    TwoCore::Arc& message = core.reverse(arc);
    message.is_removed = static_cast<float>(0.5 * message.is_removed + half + 1e-25);
    message.is_root = static_cast<float>(0.5 * message.is_root + half * as_root + 1e-25);
  }
  return all_free * parents;
}

}  // namespace

Decycling decycle_by_beliefs(const Graph& graph, const Decimation& settings,
                             const Monitor& monitor) {
  TwoCore core(graph);
  std::vector<double> rewards(graph.node_count(), portable_exp(settings.reweighting));
  for (std::size_t node = 0; node < settings.costs.size(); ++node) {
    rewards[node] = portable_exp(settings.reweighting * std::min(settings.costs[node], 3.0));
  }
  std::vector<Node> members(graph.node_count());
  std::iota(members.begin(), members.end(), 0);
  std::vector<Belief> beliefs;
  for (int sweeps = kFirstSweeps;; sweeps = settings.sweeps_per_step) {
    std::erase_if(members, [&](Node node) { return core.degree(node) == 0; });
    if (members.empty()) return core.take_result();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      report_progress(monitor, "decimating", 1 - share(members.size(), graph.node_count()));
      beliefs.clear();
      for (const Node node : members) {
        beliefs.push_back({update_beliefs(core, node, rewards[node]), core.degree(node), node});
      }
    }
    const auto count =
        static_cast<std::ptrdiff_t>(settings.share * static_cast<double>(members.size()));
    std::partial_sort(beliefs.begin(), beliefs.begin() + count + 1, beliefs.end());
    for (const Belief& belief : std::span(beliefs.begin(), beliefs.begin() + count + 1)) {
      if (core.degree(belief.node) > 0) core.remove(belief.node);
    }
  }
}

Ranking rank_by_bpd(const Task& task) {
  return break_trees(task.graph, decycle_by_beliefs(task.graph, {}, task.monitor), task.stop);
}

}  // namespace optiperc

// The chance v(i->j) that i is in the giant component without j:
// v(i->j) = n_i (1 - product over i's other neighbours k of (1 - w v(k->i))).

#include <algorithm>
#include <cmath>

#include "curve/trace.hpp"
#include "graph/subgraph.hpp"
#include "support/monitoring.hpp"
#include "theory/tools.hpp"

namespace optiperc {
namespace {

class MessagePassing {
 public:
  MessagePassing(const Graph& graph, double transmission)
      : edges_(edges_of(graph)),
        chances_(edges_.size(), {1, 1}),
        is_removed_(graph.node_count(), false),
        transmission_(transmission) {}

  /// Messages only fall, so those from a shorter part of the order are a valid start.
  double giant_without(std::span<const Node> removed, const Monitor& monitor, bool& converged) {
    for (const Node node : removed) is_removed_[node] = true;
    for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
      throw_if_cancelled(monitor);
      if (update() <= 1e-10 * static_cast<double>(edges_.size())) return giant();
    }
    converged = false;
    return giant();
  }

 private:
  static constexpr int kMostSweeps = 5000;

  /// A product from which one factor can be taken out again, even a zero.
  struct Product {
    double of_others = 1;
    NodeCount zeros = 0;

    void multiply(double factor) {
      if (factor > 1e-15) {
        of_others *= factor;
      } else {
        ++zeros;
      }
    }
    [[nodiscard]] double without(double factor) const {
      return factor > 1e-15 ? (zeros > 0 ? 0 : std::min(1.0, of_others / factor))
                            : (zeros > 1 ? 0 : of_others);
    }
  };

  /// Returns the total change.
  double update() {
    escapes_.assign(is_removed_.size(), {});
    for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
      escapes_[edges_[edge].to].multiply(1 - transmission_ * chances_[edge].first);
      escapes_[edges_[edge].from].multiply(1 - transmission_ * chances_[edge].second);
    }
    const auto chance = [&](Node node, double from_other) {
      return is_removed_[node] ? 0 : 1 - escapes_[node].without(1 - transmission_ * from_other);
    };
    double change = 0;
    for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
      const auto [forwards, backwards] = chances_[edge];
      chances_[edge] = {chance(edges_[edge].from, backwards), chance(edges_[edge].to, forwards)};
      change +=
          std::abs(chances_[edge].first - forwards) + std::abs(chances_[edge].second - backwards);
    }
    return change;
  }

  [[nodiscard]] double giant() const {
    double total = 0;
    for (std::size_t node = 0; node < escapes_.size(); ++node)
      total += is_removed_[node] ? 0 : 1 - escapes_[node].without(1);
    return total / static_cast<double>(escapes_.size());
  }

  std::vector<Edge> edges_;
  std::vector<std::pair<double, double>> chances_;
  std::vector<bool> is_removed_;
  LargeVector<Product> escapes_;
  double transmission_;
};

}  // namespace

Findings percolation_tool(const TheoryInput& input, const Monitor& monitor) {
  const Graph& graph = *input.graph;
  const double transmission = given(input.parameters, "transmission").value_or(1);
  Findings findings;
  findings.values["giant"] = MessagePassing(graph, transmission)
                                 .giant_without(leading_nodes(input), monitor, findings.converged);
  if (input.order.empty()) return findings;

  MessagePassing messages(graph, transmission);
  const Curve curve = trace_order(graph, input.order, 0, Reinsertion::none).curve;
  findings.trends = {{"q", "giant", "message passing"}, {"q", "giant", "measured"}};
  for (const auto [q, rank] : points_along(input)) {
    report_progress(monitor, "percolation", share(rank, input.order.size()));
    add_point(findings.trends[0], q,
              messages.giant_without(input.order.first(rank), monitor, findings.converged));
    add_point(findings.trends[1], q,
              share(curve.largest[std::min(rank, curve.removed)], graph.node_count()));
  }
  if (transmission < 1) findings.trends.pop_back();
  return findings;
}

}  // namespace optiperc

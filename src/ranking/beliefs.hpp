#pragma once

// Belief propagation for a feedback vertex set (Zhou 2013): one node's update, which the CPU and
// the GPU share so that their arithmetic is the same, and the sweeps that a backend does.

#include <span>

#include "ranking/two_core.hpp"

namespace optiperc {

/// Sends a node's messages, damped by half, and returns its odds of staying. A node that stays is a
/// root or has one neighbour as its parent, and every other neighbour is removed or is its child.
/// `will_write` is told of each message ahead of time.
template <class WillWrite>
constexpr double update_beliefs(TwoCore::Arc* arcs, TwoCore::Row row, double reward,
                                const WillWrite& will_write) {
  const TwoCore::Arc* own = arcs + row.first;
  double all_free = reward;
  double parents = 1;
  for (const TwoCore::Arc* arc = own; arc != own + row.degree; ++arc) {
    will_write(arcs + arc->back);
    const double is_free = arc->is_removed + arc->is_root;
    all_free *= is_free;
    parents += (1 - arc->is_removed) / is_free;
    if (all_free < 1e-200) all_free = 0;  // subnormal numbers are slow
  }
  for (const TwoCore::Arc* arc = own; arc != own + row.degree; ++arc) {
    const double inverse = 1.0 / (arc->is_removed + arc->is_root);
    const double as_root = all_free * inverse;
    const double other_parents = parents - (1 - arc->is_removed) * inverse;
    const double half = 0.5 / (1 + as_root * (1 < other_parents ? other_parents : 1));
    TwoCore::Arc& message = arcs[arc->back];
    message.is_removed = static_cast<float>(0.5 * message.is_removed + half + 1e-25);
    message.is_root = static_cast<float>(0.5 * message.is_root + half * as_root + 1e-25);
  }
  return all_free * parents;
}

struct Sweeps {
  /// The nodes of the core, ascending. Each is updated in turn, and sees what the earlier ones
  /// sent.
  std::span<const Node> members;
  /// The weight of a node that stays, against one that is removed.
  double reward;
  int count;
};

class BeliefEngine {
 public:
  virtual ~BeliefEngine() = default;
  /// Sets each member's `odds` after the last sweep. One on a card changes no message if it throws.
  virtual void sweep(TwoCore& core, const Sweeps& sweeps, std::span<double> odds) = 0;
};

}  // namespace optiperc

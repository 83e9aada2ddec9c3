#pragma once

#include <cstdint>
#include <span>

#include "influence/cpu/live_graph.hpp"

namespace optiperc {

/// A node's score is at most its excess times `sum`, until a node within distance radius - 2 is
/// removed. That can push inner nodes out to the frontier, which adds `slack` at most.
struct FrontierBound {
  std::uint32_t sum;
  std::uint32_t slack;

  /// Given a bound that holds whatever is removed.
  void lower_to(std::uint32_t lasting) {
    lasting = std::min(lasting, sum + slack);
    sum = std::min(sum, lasting);
    slack = lasting - sum;
  }
};

/// What a search came to. It gives up before a level that has more arcs than it was allowed.
struct Probe {
  /// Exact, unless it gave up.
  FrontierBound bound;
  /// Of that level, or 0.
  std::uint32_t arcs_ahead;
};

/// Breadth-first search with scratch that is reused. One per thread.
class alignas(64) BallSearch {
 public:
  explicit BallSearch(const LiveGraph& graph) : graph_(graph), seen_(graph.node_count()) {}

  /// For a radius from 1.
  Probe frontier(Node centre, std::uint32_t radius, std::uint64_t most_arcs);

  /// The nodes within `radius` of any centre, nearest first; it ends early once it has more than
  /// `limit`. Valid until the next call.
  std::span<const Node> ball(std::span<const Node> centres, std::uint32_t radius,
                             std::size_t limit);

  /// Edges followed so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  /// Appends the unseen neighbours of ball_[begin, end). True if one was seen before that is
  /// not its finder's parent.
  bool expand(std::size_t begin, std::size_t end);

  const LiveGraph& graph_;
  Bitset seen_;
  NodeBuffer ball_;
  NodeBuffer gathered_;
  std::uint64_t work_ = 0;
};

}  // namespace optiperc

#pragma once

// Threshold spreading as the searches see it: a node turns active once the links from active nodes
// bring it what it needs. Links have a strength each way, so arcs and merged paths are links too.

#include <cstdint>
#include <span>
#include <vector>

#include "optiperc/graph.hpp"

namespace optiperc {

struct Link {
  Node other;
  /// What the other node brings to this one, and this one to the other.
  std::int32_t takes;
  std::int32_t gives;
};

struct ThresholdProblem {
  /// Each pair of nodes has at most one link, which is listed at both ends.
  std::vector<std::uint32_t> offsets{0};
  std::vector<Link> links{};
  std::vector<std::int32_t> needs{};
  std::vector<bool> is_protected{};
  /// Whether seeds activate all exactly when they meet every cycle.
  bool is_decycling = false;

  [[nodiscard]] NodeCount size() const { return static_cast<NodeCount>(needs.size()); }
  [[nodiscard]] std::span<const Link> links_of(Node node) const {
    return std::span(links).subspan(offsets[node], offsets[node + 1] - offsets[node]);
  }
  /// Takes the links appended since the last node.
  void finish_node(std::int32_t need, bool protect) {
    offsets.push_back(static_cast<std::uint32_t>(links.size()));
    needs.push_back(need);
    is_protected.push_back(protect);
  }
};

/// A connected piece of what the reductions leave.
struct ThresholdPiece {
  ThresholdProblem problem;
  /// Each node's number in the whole.
  std::vector<Node> originals;
};

struct ReducedThresholds {
  std::vector<Node> forced;
  std::vector<ThresholdPiece> pieces;
};

/// The forced seeds, with the fewest that activate each piece, are the fewest that activate the
/// whole. Seeding every unprotected node must activate it, and each node's links must ascend.
ReducedThresholds reduce_thresholds(const ThresholdProblem& problem);

/// No fewer seeds can activate every node. Each node must need something.
NodeCount seeds_lower_bound(const ThresholdProblem& problem);

}  // namespace optiperc

#pragma once

// A node at distance l ends a non-backtracking walk of length l, and removals only take walks
// away. So the sum W_l of the excess at the walks' ends bounds the frontier sum for good.

#include <array>
#include <cstdint>
#include <span>

#include "influence/cpu/live_graph.hpp"

namespace optiperc {

/// W_radius for a few nodes, by looking one step less far than a search must. One per thread.
class WalkBounds {
 public:
  static constexpr std::size_t kGroup = 32;
  static constexpr std::uint32_t kMaxRadius = 3;

  explicit WalkBounds(const LiveGraph& graph) : graph_(graph) {}

  /// For up to kGroup nodes. Exact frontier sums at radius 0 and 1.
  std::span<const std::uint32_t> of(std::span<const Node> nodes, std::uint32_t radius);

 private:
  void sum_two_steps(std::span<const Node> nodes);
  void sum_three_steps(std::span<const Node> nodes);

  const LiveGraph& graph_;
  NodeBuffer sources_;
  NodeBuffer first_step_;
  NodeBuffer second_step_;
  std::array<std::uint32_t, kGroup> bounds_{};
};

}  // namespace optiperc

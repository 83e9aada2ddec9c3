#pragma once

// What a reader learns of its edges beyond their ends: which way they point, and their
// probabilities. It is filled only for spreading.

#include <span>
#include <utility>
#include <vector>

#include "optiperc/network.hpp"

namespace optiperc {

struct ArcRecord {
  ArcOptions wanted{};
  /// The builder's pairs from each of these positions on are two-way, or are not.
  std::vector<std::pair<std::size_t, bool>> turns{{0, false}};
  /// Set if a pair's second node is its source.
  bool is_reversed = false;
  /// One for each edge that is no self-loop.
  std::vector<double> probabilities{};

  /// `pairs` are the builder's, numbered. Sets `two_way` to the edges that became two arcs.
  [[nodiscard]] Network network_of(const Graph& graph, std::span<const Edge> pairs,
                                   std::size_t& two_way) const;
};

}  // namespace optiperc

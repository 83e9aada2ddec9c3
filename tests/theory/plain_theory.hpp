#pragma once

// What the theory's tests share: the energies by brute force, and a short way to call a tool.

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/graphs.hpp"

namespace optiperc::test {

using Values = decltype(TheoryInput::parameters);

inline double found(std::string_view tool, const char* key, const Graph* graph, Values values = {},
                    std::span<const Node> order = {}) {
  return theory(tool, {graph, order, std::move(values)}).values.at(key);
}

/// Follows every non-backtracking walk of `left` more present nodes, from the arc into `node`.
inline double walks_from(const Graph& graph, std::uint32_t removed, Node behind, Node node,
                         unsigned left) {
  if (left == 0) return 1;
  double count = 0;
  for (const Node next : graph.neighbours(node)) {
    if (next != behind && (removed >> node & 1) == 0)
      count += walks_from(graph, removed, node, next, left - 1);
  }
  return count;
}

inline double plain_energy(const Graph& graph, std::uint32_t removed, unsigned bodies) {
  double total = 0;
  for (const auto [from, to] : edges_of(graph))
    total +=
        walks_from(graph, removed, from, to, bodies) + walks_from(graph, removed, to, from, bodies);
  return total;
}

inline double ground_energy(const Graph& graph, int count, unsigned bodies) {
  double least = INFINITY;
  for (std::uint32_t set = 0; set < 1U << graph.node_count(); ++set) {
    if (std::popcount(set) == count) least = std::min(least, plain_energy(graph, set, bodies));
  }
  return least;
}

}  // namespace optiperc::test

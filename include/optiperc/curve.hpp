#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/options.hpp"

namespace optiperc {

/// How a graph falls apart along an order, up to the stop.
struct Curve {
  /// Entry r is the size after r removals; entry 0 is the intact graph's.
  std::vector<NodeCount> largest{};
  std::vector<NodeCount> second_largest{};
  /// False if the order ran out first. The measures then cover the whole order.
  bool reached_stop = false;
  std::size_t removed = 0;
  /// removed / N.
  double q_c = 0;
  /// The share of nodes removed at the last rank where the second-largest component is at its peak.
  double q_c_peak = 0;
  /// The sum of `largest` after each removal, over N squared.
  double area = 0;
};

/// The curve of any order, cut at the first rank where no component has more than `stop` nodes.
/// Throws Error if the order repeats a node or names one out of range.
Curve evaluate(const Graph& graph, std::span<const Node> order, Amount stop = Amount("1%"));

}  // namespace optiperc

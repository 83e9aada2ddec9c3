#pragma once

// Pictures of the network itself. Resting the pointer on a node shows its name.

#include <span>
#include <string>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct Drawing {
  /// Whole SVG documents of one size, with each node at the same place.
  std::vector<std::string> panels{};
  std::string caption{};
};

/// Why it cannot be drawn; empty if it can.
std::string drawing_obstacle(const Graph& graph);

/// Before, with the nodes marked, and after, with the pieces coloured.
Drawing removal_drawing(const Graph& graph, std::span<const Node> removed, const Monitor& monitor);
Drawing seeds_drawing(const Graph& graph, std::span<const Node> seeds, const Monitor& monitor);

/// One SVG document with the panels side by side.
std::string svg_of(const Drawing& drawing);

}  // namespace optiperc

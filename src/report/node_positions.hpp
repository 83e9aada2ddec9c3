#pragma once

#include <span>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct Point {
  double x = 0;
  double y = 0;
};

/// A place for each node, with its neighbours near. The edges of `loose` nodes pull less, so that
/// each piece that is left without them lies together. The places fill a square from 0 to 1 as far
/// as their shape allows.
std::vector<Point> node_positions(const Graph& graph, std::span<const Node> loose,
                                  const Monitor& monitor);

}  // namespace optiperc

#pragma once

// Disjoint sets that threads build together. A root is hung under a lower one by compare-and-swap
// (Anderson and Woll 1991), and the sizes are counted afterwards.

#include <cstdint>
#include <span>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// Each present node's link starts as -1, and ends as a parent, or at a root as minus the size. An
/// absent node's is negative, and stays.
void join_on_threads(const Graph& graph, std::span<const Node> absent,
                     std::span<std::int32_t> links, const Monitor& monitor, unsigned threads);

}  // namespace optiperc

#pragma once

#include <cstdint>
#include <limits>

#include "optiperc/graph.hpp"

namespace optiperc {

/// With these, offsets and frontier sums fit 32 bits and scores fit 63.
constexpr std::uint64_t kMaxNodes = 2'000'000'000;
constexpr std::uint64_t kMaxEdges = 2'000'000'000;

constexpr Node kNoNode = std::numeric_limits<Node>::max();

/// Throws Error if a graph of this size is past the limits or past free memory.
void require_graph_fits(std::uint64_t nodes, std::uint64_t edges);

}  // namespace optiperc

#pragma once

#include <vector>

#include "optiperc/graph.hpp"
#include "support/random.hpp"

namespace optiperc {

/// Pairs the nodes' stubs at random, then swaps self-loops and repeats away. One that finds no
/// swap is dropped. The degrees must have an even sum.
Graph pair_stubs(const std::vector<NodeCount>& degrees, Random& random);

}  // namespace optiperc

#pragma once

#include <cstdint>

#include "optiperc/graph.hpp"

namespace optiperc {

/// A uniform random graph with round(nodes * mean_degree / 2) edges (Erdős and Rényi's G(N, M)).
/// A seed gives the same graph everywhere, numbered as its written edge list would be.
Graph erdos_renyi(NodeCount nodes, double mean_degree, std::uint64_t seed);

}  // namespace optiperc

#pragma once

// A seed gives the same graph everywhere, numbered as its written edge list would be.

#include <cstdint>

#include "optiperc/graph.hpp"

namespace optiperc {

/// A uniform random graph with round(nodes * mean_degree / 2) edges (Erdős and Rényi's G(N, M)).
Graph erdos_renyi(NodeCount nodes, double mean_degree, std::uint64_t seed);

/// The configuration model with P(k) proportional to k^-gamma. A hub may fall short of its degree
/// where no simple graph has room for it.
Graph scale_free(NodeCount nodes, double gamma, NodeCount min_degree, NodeCount max_degree,
                 std::uint64_t seed);

Graph random_regular(NodeCount nodes, NodeCount degree, std::uint64_t seed);

}  // namespace optiperc

#pragma once

#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// No r removed nodes leave a two-body energy below entry r. The floors are highest about the
/// threshold, where the energy is twice the number of edges.
std::vector<double> energy_floors(const Graph& graph, const Monitor& monitor);

}  // namespace optiperc

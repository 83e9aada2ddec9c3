#pragma once

#include "io/output.hpp"
#include "optiperc/graph.hpp"

namespace optiperc {

/// Reads back with the same numbering. A node that no edge would introduce in its turn, such as
/// an isolated one, is written as a self-loop.
void write_edge_list(Output& out, const Graph& graph);

}  // namespace optiperc

#pragma once

#include <string>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// Distinct nodes, from a table's `node` column or from one name a line. `column` picks another,
/// by name or by number from 1. Names may be guarded against formulas or raw.
std::vector<Node> read_node_list(const std::string& path, const Graph& graph,
                                 const std::string& column, const Monitor& monitor);

/// A name and a number on each row, for every node.
std::vector<double> read_costs(const std::string& path, const Graph& graph, const Monitor& monitor);

}  // namespace optiperc

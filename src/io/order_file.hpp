#pragma once

#include <string>
#include <vector>

#include "io/csv.hpp"
#include "optiperc/dismantle.hpp"

namespace optiperc {

/// Empty where the method has none.
std::string score_text(const Result& result, std::size_t index);

/// rank,node,degree,score,largest_component, and with costs their running total.
void write_order(Output& out, const Graph& graph, const Result& result, CsvNames& names);

/// rank,node,largest_component,second_largest_component, from rank 0.
void write_curve(Output& out, const Graph& graph, std::span<const Node> order, const Curve& curve,
                 CsvNames& names);

/// Distinct nodes, from a table's `node` column or from one name a line. `column` picks another,
/// by name or by number from 1. Names may be guarded against formulas or raw.
std::vector<Node> read_node_list(const std::string& path, const Graph& graph,
                                 const std::string& column, const Monitor& monitor);

/// A name and a number on each row, for every node.
std::vector<double> read_costs(const std::string& path, const Graph& graph, const Monitor& monitor);

}  // namespace optiperc

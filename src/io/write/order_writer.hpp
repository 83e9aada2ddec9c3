#pragma once

#include <string>
#include <vector>

#include "io/write/csv.hpp"
#include "optiperc/dismantle.hpp"

namespace optiperc {

/// Empty where the method has none.
std::string score_text(const Result& result, std::size_t index);

/// rank,node,degree,score,largest_component, and with costs their running total.
void write_order(Output& out, const Graph& graph, const Result& result, CsvNames& names);

/// rank,node,largest_component,second_largest_component, from rank 0.
void write_curve(Output& out, const Graph& graph, std::span<const Node> order, const Curve& curve,
                 CsvNames& names);

}  // namespace optiperc

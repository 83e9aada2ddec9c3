#pragma once

#include "io/write/csv.hpp"
#include "optiperc/seed.hpp"

namespace optiperc {

/// rank,node,degree,spread, where the spread is that of the first `rank` seeds.
void write_seeds(Output& out, const Graph& graph, const SeedResult& result, CsvNames& names);

}  // namespace optiperc

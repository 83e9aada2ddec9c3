#pragma once

#include "experiment/store.hpp"
#include "report/table.hpp"

namespace optiperc {

/// Writes the tables and the report of the jobs that are finished.
void merge_results(const Store& store, const Monitor& monitor);

/// For a person: the methods' measures, and the theory tools' values. Leaves out an empty table.
std::vector<Table> overview_of(const Store& store);

}  // namespace optiperc

#pragma once

#include "experiment/store.hpp"
#include "report/table.hpp"

namespace optiperc {

/// For a person: the report's opening sentences and tables.
struct Overview {
  std::vector<std::string> answers;
  std::vector<Table> tables;
};

/// Writes the tables and the report of the jobs that are finished, and warns of the others.
Overview merge_results(const Store& store, const Monitor& monitor);

}  // namespace optiperc

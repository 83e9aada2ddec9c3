#pragma once

#include <string>
#include <vector>

#include "io/write/output.hpp"

namespace optiperc {

struct Table {
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows{};
};

/// With formulas guarded.
void write_table_csv(Output& out, const Table& table);
/// In columns for a terminal.
std::string text_of(const Table& table);
std::string html_of(const Table& table);

}  // namespace optiperc

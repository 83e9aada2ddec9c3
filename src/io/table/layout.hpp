#pragma once

#include "io/table/grid.hpp"
#include "io/table/header_words.hpp"

namespace optiperc {

/// Where an edge table's edges are.
struct TableLayout {
  /// Earlier lines are titles or the header.
  std::size_t first_line = 1;
  /// Empty without a header.
  std::vector<std::string> titles{};
  ColumnPair ends{0, 1};
  /// Whether the sample has only whole numbers in that column, however they are spelt.
  std::array<bool, 2> is_numbered{};
};

/// Notes each guess, with the option that overrules it.
TableLayout find_layout(const Grid& grid, Reading& reading);

/// The digits of a whole number that is spelt as a decimal: "22" for "22.0", "100000" for "1e+05".
std::optional<std::string> respelt_whole_number(std::string_view text);

}  // namespace optiperc

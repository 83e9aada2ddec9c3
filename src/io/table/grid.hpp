#pragma once

#include <algorithm>

#include "io/bytes/row_splitter.hpp"
#include "io/reading.hpp"

namespace optiperc {

/// The first line of an edge list that optiperc wrote. It turns every guess off.
constexpr std::string_view kEdgeListSignature = "# optiperc edge list, version 1";

struct Row {
  std::size_t line;
  std::vector<std::string> cells;

  /// Empty past the end.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  [[nodiscard]] std::size_t filled() const;
};
using Rows = std::span<const Row>;

template <class Test>
bool all_in_column(Rows rows, std::size_t column, const Test& test) {
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const Row& row) { return test(row.cell(column)); });
}
/// 0, 1, 2 or 1, 2, 3 and so on.
bool is_counter(Rows rows, std::size_t column);
std::size_t distinct_in(Rows rows, std::size_t column);

/// The sample as a table, without comments, rules and empty rows.
class Grid {
 public:
  using NameTest = std::function<bool(std::string_view)>;

  /// Where the names in the table are known beforehand, `is_name` tells them, and they decide.
  explicit Grid(const Reading& reading, NameTest is_name = {});

  /// Whether a line that starts with a comment mark could be a row.
  [[nodiscard]] bool marked_line_fits(std::string_view line) const;
  /// False for a blank line, a rule or a comment.
  [[nodiscard]] bool is_row(std::string_view line, std::size_t number) const;

  /// ' ' for any run of blanks.
  char separator = ' ';
  /// Another that would also give an even table, or 0.
  char rival_separator = 0;
  std::string marks = "#%";
  std::vector<Row> rows;
  /// The commonest number of cells.
  std::size_t width = 0;
  bool is_whole;
  bool is_signed;

 private:
  void split(const Sample& sample);
  void weigh_separators(const Sample& sample);
  void weigh_punctuation(const Sample& sample);
  void weigh_by_names(const Sample& sample);
  void admit_marked_rows(const Sample& sample);

  NameTest is_name_;
  std::size_t marked_rows_from_ = SIZE_MAX;
};

/// Made once for each reading.
const Grid& grid_of(Reading& reading);

}  // namespace optiperc

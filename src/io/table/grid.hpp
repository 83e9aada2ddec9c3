#pragma once

#include <cstddef>
#include <string>
#include <vector>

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

/// The sample as a table, without comments and empty rows.
class Grid {
 public:
  explicit Grid(const Reading& reading);

  /// Whether a line that starts with a comment mark could be a row.
  [[nodiscard]] bool marked_line_fits(std::string_view line) const;
  /// Whether it is taken as one.
  [[nodiscard]] bool marked_line_is_row(std::string_view line, std::size_t number) const;

  /// ' ' for any run of blanks.
  char separator = ' ';
  /// Another that would also give an even table, or 0.
  char rival_separator = 0;
  std::string marks = "#%";
  std::vector<Row> rows;
  /// The commonest number of cells.
  std::size_t width = 0;
  bool is_whole;

 private:
  void choose_separator(const Sample& sample);
  void admit_marked_rows(const Sample& sample);

  std::size_t marked_rows_from_ = SIZE_MAX;
};

/// Without the attribute dictionary that networkx appends.
std::string_view without_attributes(std::string_view line);
std::string separator_name(char separator);
/// Throws OptionError unless it is a name that `separator_name` gives, or one character.
char separator_named(std::string_view name);

}  // namespace optiperc

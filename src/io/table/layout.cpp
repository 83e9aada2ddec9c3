#include "io/table/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "io/bytes/field_splitter.hpp"
#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

using Rows = std::span<const Row>;
constexpr std::size_t kLastHeaderRow = 20;

template <class Test>
bool all_in_column(Rows rows, std::size_t column, const Test& test) {
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const Row& row) { return test(row.cell(column)); });
}

bool is_figure(std::string_view cell) {
  std::string dotted(cell);
  std::ranges::replace(dotted, ',', '.');
  return is_decimal_number(dotted);
}

/// 0, 1, 2 or 1, 2, 3 and so on.
bool is_counter(Rows rows, std::size_t column) {
  std::size_t next = !rows.empty() && rows[0].cell(column) == "0" ? 0 : 1;
  return all_in_column(rows, column,
                       [&](std::string_view cell) { return cell == std::to_string(next++); });
}

std::unordered_set<std::string_view> values_in(Rows rows, std::size_t column) {
  std::unordered_set<std::string_view> values;
  for (const Row& row : rows) values.insert(row.cell(column));
  return values;
}

class LayoutFinder {
 public:
  LayoutFinder(const Grid& grid, Reading& reading)
      : grid_(grid), reading_(reading), body_(grid.rows) {
    FieldSplitter splitter(',');
    if (!reading.options.columns.empty() &&
        (!splitter.split(reading.options.columns) || splitter.fields().size() != 2)) {
      throw OptionError("expected two columns, such as from,to or 2,3; found " +
                        quote(reading.options.columns));
    }
    wanted_.assign(splitter.fields().begin(), splitter.fields().end());
  }

  TableLayout find() {
    if (body_.empty()) return {.first_line = reading_.sample.lines.size() + 1};
    if (reading_.options.header != false && find_named_header()) {
      is_certain_ = true;
    } else {
      skip_titles();
      if (reading_.options.header.value_or(starts_with_header())) take_header(0);
      if (layout_.titles.empty()) take_commented_header();
      if (!reading_.options.header) note_header_guess();
    }
    layout_.first_line = body_.empty() ? grid_.rows.back().line + 1 : body_.front().line;
    layout_.ends = wanted_.empty() ? likely_ends() : wanted_ends();
    for (const std::size_t end : {0U, 1U}) {
      layout_.is_numbered[end] = all_in_column(body_, layout_.ends[end], [](std::string_view cell) {
        return is_digits(cell.substr(cell.starts_with('-') ? 1 : 0)) ||
               respelt_whole_number(cell) || is_one_of(cell, {"", "NA", "nan", "NaN"});
      });
    }
    if (grid_.rival_separator != 0 && !is_certain_) {
      reading_.note(fmt::format("columns were split at each {}; --separator {} reads it otherwise",
                                separator_name(grid_.separator),
                                separator_name(grid_.rival_separator)));
    }
    return layout_;
  }

 private:
  /// Whether a name in these columns is also an end in another row, as a title would not be.
  [[nodiscard]] bool recurs(const Row& row, ColumnPair columns) const {
    return std::ranges::any_of(grid_.rows, [&](const Row& other) {
      const auto has = [&](std::string_view name) {
        return !name.empty() && (other.cell(columns[0]) == name || other.cell(columns[1]) == name);
      };
      return other.cells != row.cells && other.filled() > 1 &&
             (has(row.cell(columns[0])) || has(row.cell(columns[1])));
    });
  }

  [[nodiscard]] static std::optional<std::size_t> column_titled(std::span<const std::string> titles,
                                                                std::string_view name) {
    auto found = std::ranges::find(titles, name);
    if (found == titles.end()) found = std::ranges::find(titles, plain_title(name), plain_title);
    return found == titles.end() ? std::nullopt
                                 : std::optional<std::size_t>(found - titles.begin());
  }

  [[nodiscard]] bool is_named_header(std::size_t index) const {
    const Row& row = body_[index];
    if (std::ranges::any_of(wanted_, [&](const std::string& name) {
          return !is_digits(name) && column_titled(row.cells, name);
        })) {
      return row.cells.size() > 1;
    }
    const auto ends = find_end_columns(row.cells);
    const bool is_prose = grid_.separator == ' ' && row.cells.size() > grid_.width + 1;
    if (!ends || is_prose || recurs(row, ends->columns) ||
        std::ranges::any_of(row.cells, is_figure))
      return false;
    if (!ends->stem) return true;
    // Among rows like "node3 node4", "node1 node2" is an edge.
    return index + 1 < body_.size() &&
           std::ranges::none_of(body_.subspan(index + 1), [&](const Row& other) {
             const std::string name = plain_title(other.cell(ends->columns[0]));
             return other.cells != row.cells && !is_digits(name) && name.starts_with(*ends->stem) &&
                    (name.size() == ends->stem->size() + 1 ||
                     is_digits(name.substr(ends->stem->size())));
           });
  }

  bool find_named_header() {
    std::size_t full_rows = 0;
    for (std::size_t index = 0; index < std::min(body_.size(), kLastHeaderRow) && full_rows <= 3;
         ++index) {
      if (is_named_header(index)) {
        take_header(index);
        return true;
      }
      if (body_[index].filled() != grid_.width) continue;
      if (recurs(body_[index], {0, 1}) || is_figure(body_[index].cell(0))) break;
      ++full_rows;
    }
    return false;
  }

  void skip_rows(std::size_t count) {
    if (count > 0) {
      reading_.note(
          fmt::format("{} from line {} on skipped as a title; --header no keeps every row",
                      count_of(count, "line"), body_[0].line));
    }
    body_ = body_.subspan(count);
  }

  void take_header(std::size_t index) {
    skip_rows(index);
    layout_.titles = body_[0].cells;
    header_line_ = body_[0].line;
    body_ = body_.subspan(1);
    // R leaves the column of row names without a title.
    const std::size_t width = layout_.titles.size();
    if (!body_.empty() && values_in(body_, 0).size() == body_.size() && width >= 2 &&
        std::ranges::all_of(body_, [&](const Row& row) {
          return row.cells.size() == width + 1 && !row.cells.back().empty();
        })) {
      layout_.titles.insert(layout_.titles.begin(), "");
    }
  }

  void skip_titles() {
    if (reading_.options.header == false) return;
    const Rows tail = body_.last(std::max<std::size_t>(1, body_.size() / 2));
    const bool ends_in_numbers =
        all_in_column(tail, 0, is_figure) && all_in_column(tail, 1, is_figure);
    const auto is_title = [&](const Row& row) {
      const bool is_size_line = ends_in_numbers && grid_.width == 2 && row.cells.size() == 3 &&
                                row.cell(0) == row.cell(1) && is_digits(row.cell(2));
      if (is_size_line) return true;
      if (is_figure(row.cell(0)) || recurs(row, {0, 1})) return false;
      if (grid_.separator != ' ') return row.filled() == 1 || row.cells.size() + 1 < grid_.width;
      return ends_in_numbers && row.cells.size() != grid_.width;
    };
    std::size_t count = 0;
    while (count + 1 < body_.size() && count < kLastHeaderRow && is_title(body_[count])) ++count;
    skip_rows(count);
  }

  [[nodiscard]] bool starts_with_header() const {
    const Row& first = body_[0];
    const Rows rest = body_.subspan(1);
    if (rest.empty() || first.filled() < 2) return false;
    if (first.cell(0).empty() && !rest[0].cell(0).empty()) return true;
    if (recurs(first, {0, 1})) return false;
    if (first.cell(0) == "0" && first.cell(1) == "1") {  // pandas' default titles
      return grid_.separator != ' ' &&
             all_in_column(rest, 0, [](auto cell) { return !is_figure(cell); });
    }
    if (std::ranges::any_of(first.cells, is_figure)) return false;
    if (is_counter(rest, 0) && first.cells.size() + 1 == grid_.width) return true;
    for (std::size_t column = 0; column < first.cells.size(); ++column) {
      if (!is_one_of(first.cell(column), {"", "NA", "nan"}) &&
          all_in_column(rest, column, is_figure))
        return true;
    }
    return is_common_title(first.cell(0)) && is_common_title(first.cell(1));
  }

  /// Such as SNAP's "# FromNodeId ToNodeId".
  void take_commented_header() {
    if (body_[0].line < 2) return;
    const std::string_view line = trim(reading_.sample.lines[body_[0].line - 2]);
    FieldSplitter splitter(grid_.separator);
    if (line.empty() || !is_blank_or_marked(line, grid_.marks) ||
        !splitter.split(trim(line.substr(1))))
      return;
    const std::vector<std::string> titles(splitter.fields().begin(), splitter.fields().end());
    const bool is_wanted = !wanted_.empty() && column_titled(titles, wanted_[0]);
    if (titles.size() == grid_.width && (is_wanted || find_end_columns(titles)))
      layout_.titles = titles;
  }

  void note_header_guess() {
    if (header_line_ != 0) {
      reading_.note(fmt::format("line {} was read as a header; if it is an edge, pass --header no",
                                header_line_));
    } else if (layout_.titles.empty() && body_.size() > 1 && !recurs(body_[0], {0, 1}) &&
               (!is_figure(body_[0].cell(0)) ||
                (grid_.separator == ',' && body_[0].cell(0) == "0"))) {
      reading_.note(fmt::format("line {} was read as an edge; if it is a header, pass --header yes",
                                body_[0].line));
    }
  }

  [[nodiscard]] ColumnPair wanted_ends() const {
    ColumnPair ends{};
    for (const std::size_t end : {0U, 1U}) {
      const auto number = parse_number<std::size_t>(wanted_[end]);
      const auto column =
          number ? std::optional(*number - 1) : column_titled(layout_.titles, wanted_[end]);
      if (!column || *column >= std::max(grid_.width, layout_.titles.size())) {
        const std::vector<std::string_view> titles(layout_.titles.begin(), layout_.titles.end());
        reading_.fail(
            fmt::format("there is no column {}; the table has {}", quote(wanted_[end]),
                        titles.empty() ? count_of(grid_.width, "column") + " and no header"
                                       : list_of(titles, "and")),
            header_line_);
      }
      ends[end] = *column;
    }
    if (ends[0] == ends[1]) throw OptionError("--columns names one column twice");
    std::ranges::sort(ends);
    return ends;
  }

  [[nodiscard]] bool is_spare_column(std::size_t column) const {
    if (all_in_column(body_, column, [](std::string_view cell) { return cell.empty(); }))
      return true;
    if (column < layout_.titles.size()) {
      return is_index_title(layout_.titles[column]) ||
             (plain_title(layout_.titles[column]) == "id" && is_counter(body_, column));
    }
    const auto is_word = [](std::string_view cell) { return !is_figure(cell); };
    return is_counter(body_, column) && all_in_column(body_, column + 1, is_word) &&
           all_in_column(body_, column + 2, is_word);
  }

  /// As in "a pp b" or "a -> b".
  [[nodiscard]] bool is_relation_column(std::size_t column) const {
    if (all_in_column(body_, column, [](std::string_view cell) {
          return is_one_of(cell, {"pp", "pd", "-", "--", "->", "<->", "-->"});
        })) {
      return true;
    }
    const auto before = values_in(body_, column - 1);
    const auto shares_names = [&](std::size_t other) {
      return std::ranges::any_of(body_,
                                 [&](const Row& row) { return before.contains(row.cell(other)); });
    };
    return !shares_names(column) && shares_names(column + 1) &&
           !all_in_column(body_, column + 1, is_figure) &&
           2 * values_in(body_, column).size() <= body_.size();
  }

  [[nodiscard]] ColumnPair likely_ends() const {
    if (const auto ends = find_end_columns(layout_.titles)) return ends->columns;
    std::size_t first = 0;
    while (first + 2 < grid_.width && is_spare_column(first)) ++first;
    return {first, first + (first + 2 < grid_.width && is_relation_column(first + 1) ? 2 : 1)};
  }

  const Grid& grid_;
  Reading& reading_;
  Rows body_;
  std::vector<std::string> wanted_;
  TableLayout layout_;
  std::size_t header_line_ = 0;
  bool is_certain_ = false;
};

}  // namespace

TableLayout find_layout(const Grid& grid, Reading& reading) {
  if (reading.sample.first_line() == kEdgeListSignature && reading.options.columns.empty())
    return {};
  return LayoutFinder(grid, reading).find();
}

std::optional<std::string> respelt_whole_number(std::string_view text) {
  const std::string sign = text.starts_with('-') ? "-" : "";
  text.remove_prefix(sign.size());
  const std::size_t exponent_at = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = std::min(text.find('.'), exponent_at);
  const std::string_view decimals =
      text.substr(point, exponent_at - point).substr(point < exponent_at ? 1 : 0);
  std::string digits = std::string(text.substr(0, point)).append(decimals);
  if (point == text.size() || point == 0 || !is_digits(digits) || (point > 1 && text[0] == '0'))
    return std::nullopt;

  std::size_t length = point;
  if (exponent_at < text.size()) {
    // Programs write the sign; "2E4" is more likely a name.
    const auto exponent = text.substr(exponent_at + 1).starts_with('+')
                              ? parse_number<std::uint8_t>(text.substr(exponent_at + 2))
                              : std::nullopt;
    if (!exponent) return std::nullopt;
    length += *exponent;
  }
  if (digits.find_first_not_of('0', length) != std::string::npos) return std::nullopt;
  digits.resize(length, '0');
  return sign + digits;
}

}  // namespace optiperc

#include "io/table/arc_columns.hpp"

#include <fmt/core.h>

#include "io/table/cells.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// The text after 'key': in a dictionary as Python prints it; empty if there is none.
std::string_view attribute_in(std::string_view dictionary, std::string_view key) {
  const std::string label = fmt::format("'{}':", key);
  const std::size_t place = dictionary.find(label);
  if (place == std::string_view::npos) return {};
  dictionary.remove_prefix(place + label.size());
  return trim(dictionary.substr(0, dictionary.find_first_of(",}")));
}

}  // namespace

ArcColumns::ArcColumns(Reading& reading, const TableLayout& layout)
    : reading_(reading), name_(reading.arcs.wanted.probability_column) {
  reading.arcs.is_reversed = layout.ends[0] > layout.ends[1];
  for (std::size_t column = 0; column < layout.titles.size(); ++column) {
    if (reading.arcs.wanted.directed && plain_title(layout.titles[column]) == "type")
      type_ = column;
  }
  if (name_.empty()) return;
  probability_ = column_named(layout.titles, name_);
  if (probability_ == layout.ends[0] || probability_ == layout.ends[1]) {
    reading.fail(fmt::format(
        "the column {} was read as an end of the edges, so it cannot hold their probabilities; "
        "--columns picks the ends",
        quote(name_)));
  }
  const auto has_it = [&](const std::string& line) { return !attribute_in(line, name_).empty(); };
  if (probability_ || std::ranges::any_of(reading.sample.lines, has_it)) return;
  const std::vector<std::string_view> titles(layout.titles.begin(), layout.titles.end());
  reading.fail(fmt::format(
      "there is no column {} for the probabilities; the table has {}", quote(name_),
      titles.empty() ? "no header, so give its number, such as column:3" : list_of(titles, "and")));
}

void ArcColumns::take(Cells cells, std::string_view attributes, bool is_loop) {
  if (type_) {
    reading_.set_two_way(*type_ < cells.size() &&
                         is_one_of(lower_case(cells[*type_]), {"undirected", "mutual"}));
  }
  if (name_.empty()) return;
  std::string_view text = attribute_in(attributes, name_);
  if (probability_ && *probability_ < cells.size()) text = visible(cells[*probability_]);
  const bool is_missing = text.empty() || is_missing_mark(text);
  // Lists declare a lone node as a self-loop, which then has no probability.
  if (is_missing && is_loop) return;
  if (is_missing)
    reading_.lines().fail(fmt::format("the probability in the column {} is missing", quote(name_)));
  const double value = real_in(text).value_or(-1);
  if (!(value >= 0 && value <= 1)) {
    reading_.lines().fail(
        fmt::format("expected a probability from 0 to 1 in the column {}, found {}", quote(name_),
                    quote(text)));
  }
  if (!is_loop) reading_.arcs.probabilities.push_back(value);
}

}  // namespace optiperc

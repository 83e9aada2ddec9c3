#include "report/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/write/csv.hpp"
#include "io/write/graph_writers.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

template <class Visit>
void for_each_table_row(const Table& table, const Visit& visit) {
  visit(table.columns);
  for (const auto& row : table.rows) visit(row);
}

}  // namespace

void write_table_csv(Output& out, const Table& table) {
  CsvNames names(false);
  for_each_table_row(table, [&](const auto& row) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (!row[column].empty()) names.write(out, row[column]);
      out << (column + 1 < row.size() ? ',' : '\n');
    }
  });
}

std::string text_of(const Table& table) {
  std::vector<std::size_t> widths(table.columns.size(), 0);
  for_each_table_row(table, [&](const auto& row) {
    for (std::size_t column = 0; column + 1 < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size() + 2);
  });
  std::string text;
  for_each_table_row(table, [&](const auto& row) {
    for (std::size_t column = 0; column < row.size(); ++column)
      text += fmt::format("{:<{}}", printable(row[column]), widths[column]);
    text += '\n';
  });
  return text;
}

std::string html_of(const Table& table) {
  std::string html = "<table>";
  if (!table.title.empty()) html += "<caption>" + markup_escaped(table.title) + "</caption>\n";
  for_each_table_row(table, [&](const auto& row) {
    html += "<tr>";
    for (const std::string& cell : row)
      html +=
          fmt::format("<{0}>{1}</{0}>", &row == &table.columns ? "th" : "td", markup_escaped(cell));
    html += "</tr>\n";
  });
  return html + "</table>\n";
}

}  // namespace optiperc

// A node and then its neighbours: on one line, or as networkx's multi-line form has them.

#include <fmt/core.h>

#include <algorithm>

#include "graph/storage.hpp"
#include "io/bytes/field_splitter.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/stated_counts.hpp"
#include "io/table/cells.hpp"
#include "io/table/layout.hpp"
#include "io/table/shape.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// Where each edge is listed from both ends, a neighbour with no line shows that lines are lost.
void refuse_missing_lines(const Reading& reading, const Graph& graph, std::vector<NameCode> heads) {
  std::ranges::sort(heads);
  std::size_t loose_edges = 0;
  std::optional<Node> missing;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (std::ranges::binary_search(heads, detail::GraphStorage::of(graph).code(node))) continue;
    loose_edges += graph.degree(node);
    missing = missing.value_or(node);
  }
  const std::uint64_t twice = reading.report.merged_edges;
  if (missing && twice > 0 && twice + loose_edges == graph.edge_count() &&
      reading.options.format.empty()) {
    reading.fail(
        fmt::format("node {} is a neighbour but has no line of its own, so the file may be "
                    "truncated. To read it as it is, pass --format adjlist.",
                    quote(graph.name(*missing))));
  }
}

/// The first row, if it is a count or a header; otherwise line 0.
CountLine opening_line(Reading& reading) {
  const Grid& grid = grid_of(reading);
  if (grid.rows.empty() || reading.options.header == false) return {};
  const std::size_t top = grid.rows[0].line;
  if (reading.options.header) return {top};
  const NodeCount count = parse_number<NodeCount>(trim(reading.sample.lines[top - 1])).value_or(0);
  // Among lines with colons, one without is no node's.
  const bool lacks_colon = count > 0 && is_list(grid.separator) && grid.rows.size() > 1 &&
                           contains(reading.sample.lines[grid.rows[1].line - 1], ":");
  const bool is_count = lacks_colon || lists_open_with_count(grid);
  if (!is_count && !opens_with_end_titles(grid)) return {};
  reading.note(fmt::format("line {} was read as {}; if it is a node's, pass --header no", top,
                           is_count ? "a count" : "a header"));
  return count > 0 ? CountLine{top, {count}} : CountLine{top};
}

}  // namespace

void read_adjacency_list(Reading& reading) {
  const Grid& grid = grid_of(reading);
  const auto has_colon = [](std::string_view head) { return head.ends_with(':'); };
  const bool has_colons = all_in_column(grid.rows, 0, has_colon);
  const CountLine opening = opening_line(reading);
  RowSplitter splitter(grid.separator);
  std::vector<NameCode> heads;
  LineReader& lines = reading.lines();
  for (std::string_view line; lines.next(line);) {
    if (!grid.is_row(line, lines.number()) || lines.number() == opening.line) {
      ++reading.report.skipped_lines;
      continue;
    }
    const Cells cells = splitter.split_record(line, lines);
    if (std::ranges::all_of(cells, &std::string_view::empty)) continue;
    std::string_view head = visible(cells.front());
    if (has_colons && has_colon(head)) head.remove_suffix(1);
    reading.builder.add_node(heads.emplace_back(reading.code(head)));
    for (const std::string_view neighbour : cells.subspan(1)) {
      if (neighbour == "#") break;
      if (!visible(neighbour).empty())
        reading.builder.add_edge(heads.back(), reading.code(visible(neighbour)));
    }
  }
  if (!opening.numbers.empty() && opening.numbers[0] != heads.size())
    apply_count_line(reading, opening);
  reading.final_check = [&reading, listed = std::move(heads)](const Graph& graph) {
    if (listed.size() < graph.node_count()) refuse_missing_lines(reading, graph, listed);
  };
}

void read_multiline_adjacency_list(Reading& reading) {
  for (std::string_view line; reading.next_line(line, "#");) {
    line = trim(line);
    const std::size_t gap = std::min(line.find_last_of(" \t"), line.size());
    const NameCode node = reading.code(trim(line.substr(0, gap)));
    const std::uint64_t count = reading.count(trim(line.substr(gap)), "neighbours");
    reading.builder.add_node(node);
    for (std::uint64_t taken = 0; taken < count; ++taken) {
      if (!reading.next_line(line, "")) reading.require_count(taken, count, "neighbour");
      reading.has_weights = reading.has_weights || contains(line, "'weight'");
      reading.builder.add_edge(node, reading.code(trim(without_attributes(line))));
    }
  }
}

}  // namespace optiperc

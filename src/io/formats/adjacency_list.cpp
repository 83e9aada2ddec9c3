// A node and then its neighbours: on one line, or as networkx's multi-line form has them.

#include <fmt/core.h>

#include <algorithm>

#include "graph/storage.hpp"
#include "io/bytes/field_splitter.hpp"
#include "io/formats/formats.hpp"
#include "io/table/grid.hpp"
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

}  // namespace

void read_adjacency_list(Reading& reading) {
  const Grid grid(reading);
  const bool has_colons =
      std::ranges::all_of(grid.rows, [](const Row& row) { return row.cell(0).ends_with(':'); });
  FieldSplitter splitter(grid.separator);
  std::vector<NameCode> heads;
  for (std::string_view line; reading.next_line(line, grid.marks);) {
    splitter.split_record(line, reading.lines());
    std::string_view head = splitter.fields().front();
    if (has_colons && head.ends_with(':')) head.remove_suffix(1);
    if (head.empty() && std::ranges::all_of(splitter.fields(), &std::string_view::empty)) continue;
    reading.builder.add_node(heads.emplace_back(reading.code(head)));
    for (const std::string_view neighbour : std::span(splitter.fields()).subspan(1)) {
      if (neighbour == "#") break;
      if (!neighbour.empty()) reading.builder.add_edge(heads.back(), reading.code(neighbour));
    }
  }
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

#include "io/formats/stated_counts.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace optiperc {
namespace {

using Count = std::optional<std::uint64_t>;

Count number_after(std::string_view line, std::string_view key) {
  if (!contains(line, key)) return std::nullopt;
  line.remove_prefix(line.find(key) + key.size());
  return parse_number<std::uint64_t>(take_word(line));
}

[[noreturn]] void refuse_count(const Reading& reading, std::size_t line, std::uint64_t stated,
                               std::uint64_t found, std::string_view noun) {
  reading.fail(fmt::format("the header declares {}, but the file has {}{}. To read it as it is, "
                           "pass --format {}.",
                           count_of(stated, noun), found,
                           found < stated ? ", so it may be truncated" : "", reading.report.format),
               line);
}

/// "# Nodes: 5 Edges: 7". Some files list each edge both ways and count it once.
void check_snap(Reading& reading, std::size_t line, std::uint64_t nodes, std::uint64_t edges) {
  reading.final_check = [&reading, line, nodes, edges](const Graph& graph) {
    const std::uint64_t rows = reading.builder.edges_added();
    const bool counts_pairs = edges >= graph.edge_count() && edges <= rows;
    if (!counts_pairs) refuse_count(reading, line, edges, rows, "edge");
    if (nodes < graph.node_count()) refuse_count(reading, line, nodes, graph.node_count(), "node");
    if (nodes > graph.node_count()) {
      reading.note(
          fmt::format("the header declares {} nodes, but only {} are named; the others "
                      "are left out",
                      nodes, graph.node_count()));
    }
  };
}

/// "% edges left right", below "% sym", "% asym" or "% bip".
void apply_konect(Reading& reading, std::string_view sizes, bool is_bipartite) {
  const Count edges = parse_number<std::uint64_t>(take_word(sizes));
  const Count left = parse_number<std::uint32_t>(take_word(sizes));
  const Count right = parse_number<std::uint32_t>(take_word(sizes));
  if (!edges) return;
  GraphBuilder& builder = reading.builder;
  if (*edges != builder.edges_added())
    refuse_count(reading, 2, *edges, builder.edges_added(), "edge");
  if (!left || !right) return;
  const std::uint64_t nodes = *left + (is_bipartite ? *right : 0);
  reading.require_plausible_size(nodes);
  for (std::uint64_t index = 1; index <= nodes; ++index) {
    const std::string name = index > *left
                                 ? fmt::format("right:{}", index - *left)
                                 : fmt::format("{}{}", is_bipartite ? "left:" : "", index);
    builder.add_node(builder.code(name));
  }
  reading.final_check = [&reading, nodes](const Graph& graph) {
    if (graph.node_count() != nodes) refuse_count(reading, 2, nodes, graph.node_count(), "node");
  };
}

}  // namespace

void apply_stated_counts(Reading& reading, bool is_bipartite) {
  const auto& lines = reading.sample.lines;
  const bool is_checked = reading.options.format.empty();
  for (std::size_t index = 0; index < lines.size() && is_blank_or_marked(lines[index], "#%");
       ++index) {
    std::string_view words = trim(lines[index]);
    if (words.starts_with("# Directed") || words.starts_with("% asym")) reading.is_directed = true;
    const Count nodes = number_after(words, "Nodes:");
    const Count edges = number_after(words, "Edges:");
    if (nodes && edges && is_checked) return check_snap(reading, index + 1, *nodes, *edges);
    if (index == 0 && is_checked && take_word(words) == "%" &&
        is_one_of(take_word(words), {"sym", "asym", "bip"}) && lines.size() > 1 &&
        lines[1].starts_with('%')) {
      return apply_konect(reading, std::string_view(lines[1]).substr(1), is_bipartite);
    }
  }
}

}  // namespace optiperc

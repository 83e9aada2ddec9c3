// METIS: "nodes edges [format [weights per node]]", then line n lists the neighbours of node n.

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace optiperc {

void read_metis(Reading& reading) {
  std::string_view line;
  reading.next_line(line, "%");
  const std::uint64_t nodes = reading.count(take_word(line), "nodes");
  const std::uint64_t edges = reading.count(take_word(line), "edges");
  const std::string_view format = take_word(line);
  if (format.size() > 3 || format.find_first_not_of("01") != std::string_view::npos) {
    reading.lines().fail("expected a METIS format such as 011, found " + quote(format) +
                         ". If this is not METIS, pass --format.");
  }
  const auto has = [&](std::size_t place) {
    return format.size() > place && format[format.size() - 1 - place] == '1';
  };
  const bool has_edge_weights = has(0);
  const std::string_view weights = take_word(line);
  const std::uint64_t node_values =
      (has(2) ? 1 : 0) + (!has(1)           ? 0
                          : weights.empty() ? 1
                                            : reading.count(weights, "weights"));
  reading.has_weights = has_edge_weights || node_values > 0;
  reading.declare_numbered_nodes(1, nodes);

  NameCode node = 0;
  while (reading.lines().next(line)) {
    if (trim(line).starts_with('%') || (node == nodes && trim(line).empty())) continue;
    if (node++ == nodes)
      reading.lines().fail(
          "there are more lines than the header declares nodes. If this is not METIS, pass "
          "--format.");
    for (std::uint64_t value = 0; value < node_values && !line.empty(); ++value) take_word(line);
    while (!trim(line).empty()) {
      reading.builder.add_edge(node, reading.index(take_word(line), nodes));
      if (has_edge_weights && take_word(line).empty())
        reading.lines().fail("a neighbour lacks its weight");
    }
  }
  // The last line is lost without a trace if it is empty and has no ending.
  if (node + 1 != nodes) reading.require_count(node, nodes, "node line");
  reading.require_count(reading.builder.edges_added(), 2 * edges, "edge end");
  reading.final_check = [&reading](const Graph& graph) {
    if (reading.report.merged_edges < graph.edge_count())
      reading.fail("an edge is listed from only one of its ends");
  };
}

}  // namespace optiperc

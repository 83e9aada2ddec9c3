// LEDA.GRAPH: two type names, a direction, then the counted nodes "|{label}|" and edges.

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace optiperc {

void read_leda(Reading& reading) {
  std::string_view line;
  const auto next = [&] {
    if (!reading.next_line(line, "#"))
      reading.lines().fail("the graph ends early, so the file may be truncated");
    line = trim(line);
  };
  for (int heading = 0; heading < 4; ++heading) next();
  reading.is_directed = line != "-2";
  if (line.starts_with('-')) next();
  const std::uint64_t nodes = reading.count(line, "nodes");
  reading.declare_numbered_nodes(1, nodes);
  for (NameCode node = 1; node <= nodes; ++node) {
    next();
    if (!line.starts_with("|{") || !line.ends_with("}|"))
      reading.lines().fail("expected a node, as |{label}|");
    if (line.size() > 4) reading.builder.set_label(node, line.substr(2, line.size() - 4));
  }
  next();
  const std::uint64_t edges = reading.count(line, "edges");
  while (reading.next_line(line, "#")) {
    const NameCode from = reading.index(take_word(line), nodes);
    reading.builder.add_edge(from, reading.index(take_word(line), nodes));
  }
  reading.require_count(reading.builder.edges_added(), edges, "edge");
}

}  // namespace optiperc

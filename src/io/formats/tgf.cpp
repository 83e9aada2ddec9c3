// The Trivial Graph Format: "id label" lines, a line with "#", then "from to label" lines.

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace optiperc {

void read_tgf(Reading& reading) {
  NodeRegister nodes(reading);
  std::string_view line;
  bool has_mark = false;
  while (reading.next_line(line, "")) {
    has_mark = trim(line) == "#";
    if (has_mark) break;
    const NameCode node = nodes.declare(take_word(line), reading.lines().number());
    if (!trim(line).empty()) reading.builder.set_label(node, trim(line));
  }
  if (!has_mark)
    reading.lines().fail("no line with # ends the nodes, so the file may be truncated");
  while (reading.next_line(line, "")) {
    const std::string_view from = take_word(line);
    nodes.add_edge(from, take_word(line), reading.lines().number());
  }
  nodes.finish();
}

}  // namespace optiperc

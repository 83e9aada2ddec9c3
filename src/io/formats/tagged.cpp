// "v id" and "e from to" lines, as Min-Sum's decycler, gSpan and subgraph matchers take them.

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace optiperc {

void read_tagged(Reading& reading) {
  for (std::string_view line; reading.next_line(line, "#%");) {
    const std::string tag = lower_case(take_word(line));
    const std::string_view first = take_word(line);
    if (tag == "v") {
      reading.builder.add_node(reading.code(first));
    } else if (tag == "e" || tag == "d") {
      reading.add_edge(first, take_word(line));
    } else if (tag != "t") {
      reading.lines().fail("expected a line that starts with v or e, found " + quote(tag));
    } else if (!reading.builder.empty() && trim(line) != "-1") {  // gSpan ends with "t # -1"
      reading.lines().fail(kSecondGraph);
    }
  }
}

}  // namespace optiperc

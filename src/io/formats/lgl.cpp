// LGL: "# node", then each neighbour on a line of its own, maybe with a weight.

#include <optional>

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace optiperc {

void read_lgl(Reading& reading) {
  std::optional<NameCode> node;
  for (std::string_view line; reading.next_line(line, "");) {
    if (line.starts_with('#')) {
      node = reading.code(trim(line.substr(1)));
      reading.builder.add_node(*node);
      continue;
    }
    if (!node) reading.lines().fail("expected \"# node\" before the first neighbour");
    reading.builder.add_edge(*node, reading.code(take_word(line)));
    reading.has_weights = reading.has_weights || !trim(line).empty();
  }
}

}  // namespace optiperc

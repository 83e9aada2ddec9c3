// Cytoscape's SIF: "source type target...". If the file has tabs, spaces belong to the names.

#include <algorithm>
#include <vector>

#include "io/formats/formats.hpp"
#include "support/text.hpp"

namespace optiperc {

void read_sif(Reading& reading) {
  const bool has_tabs = std::ranges::any_of(reading.sample.lines,
                                            [](const auto& line) { return contains(line, "\t"); });
  std::vector<std::string_view> fields;
  for (std::string_view line; reading.next_line(line, "");) {
    fields.clear();
    while (!(line = trim(line)).empty()) {
      const std::size_t length = std::min(line.find_first_of(has_tabs ? "\t" : " \t"), line.size());
      fields.push_back(trim(line.substr(0, length)));
      line.remove_prefix(length);
    }
    if (fields.size() == 2) {
      reading.lines().fail(
          "expected a source, an interaction type and a target. If this is a plain edge list, pass "
          "--format edgelist.");
    }
    const NameCode source = reading.code(fields[0]);
    reading.builder.add_node(source);
    for (std::size_t index = 2; index < fields.size(); ++index)
      reading.builder.add_edge(source, reading.code(fields[index]));
  }
}

}  // namespace optiperc

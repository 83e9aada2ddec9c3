#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "graph/node_finder.hpp"
#include "io/bytes/decode.hpp"
#include "io/bytes/field_splitter.hpp"
#include "io/bytes/unpack.hpp"
#include "io/table/grid.hpp"
#include "io/table/node_tables.hpp"
#include "support/text.hpp"

namespace optiperc {

std::vector<double> read_costs(const std::string& path, const Graph& graph,
                               const Monitor& monitor) {
  const ReadOptions options;
  Reading reading(decode_text(unpack(open_file(path), path, "", monitor).stream, monitor), path,
                  options, monitor);
  reading.sample = Sample(*reading.stream);
  const NodeFinder finder(graph);
  FieldSplitter splitter(Grid(reading).separator);
  std::vector<double> costs(graph.node_count(), -1);
  std::array<std::size_t, 2> columns{0, 1};
  bool is_first = true;
  for (std::string_view line; reading.next_line(line, "");) {
    const bool is_marked = is_blank_or_marked(line, "#%");
    if (is_marked && !(splitter.split(line) && finder.find(splitter.fields()[0]))) continue;
    splitter.split_record(line, reading.lines());
    std::vector<std::string_view> fields = splitter.fields();
    if (std::ranges::all_of(fields, &std::string_view::empty)) continue;
    fields.resize(std::max({fields.size(), columns[0] + 1, columns[1] + 1}));
    const auto cost = parse_number<double>(fields[columns[1]]);
    if (std::exchange(is_first, false) && !cost && !finder.find(fields[0])) {
      for (std::size_t column = 0; column < fields.size(); ++column) {
        if (lower_case(fields[column]) == "node") columns[0] = column;
        if (lower_case(fields[column]) == "cost") columns[1] = column;
      }
      continue;
    }
    const auto node = finder.find(fields[columns[0]]);
    if (!node) reading.lines().fail(quote(fields[columns[0]]) + " is not a node of the graph");
    if (!cost || !std::isfinite(*cost) || *cost < 0)
      reading.lines().fail("expected a cost from 0, found " + quote(fields[columns[1]]));
    if (std::exchange(costs[*node], *cost) >= 0)
      reading.lines().fail(quote(fields[columns[0]]) + " is listed twice");
  }
  if (const auto missing = std::ranges::find(costs, -1); missing != costs.end()) {
    reading.fail(
        fmt::format("there is no cost for {}, such as {}; every node needs one",
                    count_of(static_cast<std::size_t>(std::ranges::count(costs, -1)), "node"),
                    quote(graph.name(static_cast<Node>(missing - costs.begin())))));
  }
  return costs;
}

}  // namespace optiperc

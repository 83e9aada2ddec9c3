// A row of sources above a row of targets, as PyTorch Geometric's edge_index is saved.

#include "io/formats/formats.hpp"
#include "io/table/cells.hpp"
#include "io/table/grid.hpp"

namespace optiperc {

void read_two_rows(Reading& reading) {
  const Grid& grid = grid_of(reading);
  RowSplitter splitter(grid.separator);
  std::vector<std::vector<NameCode>> rows;
  for (std::string_view line; rows.size() < 3 && reading.next_line(line, grid.marks);) {
    rows.emplace_back();
    Cells cells = splitter.split_record(line, reading.lines());
    if (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
    for (const std::string_view cell : cells) {
      const auto digits = reading.options.raw_ids ? std::nullopt : respelt_whole_number(cell);
      rows.back().push_back(reading.code(digits ? *digits : cell));
    }
  }
  if (rows.size() != 2 || rows[0].size() != rows[1].size()) {
    reading.lines().fail(
        "expected two rows of one length, sources above targets. If each line lists a "
        "node's neighbours, pass --format adjlist.");
  }
  for (std::size_t edge = 0; edge < rows[0].size(); ++edge)
    reading.builder.add_edge(rows[0][edge], rows[1][edge]);
}

}  // namespace optiperc

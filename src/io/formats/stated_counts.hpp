#pragma once

#include "io/reading.hpp"

namespace optiperc {

/// Whole numbers above the edges, which may count the nodes and the edges.
struct CountLine {
  std::size_t line = 0;
  std::vector<std::uint64_t> numbers{};
  /// It looks like the other rows, and is the builder's first edge.
  bool was_read_as_edge = false;
};

/// Whether a line with this number could be counting so many rows.
constexpr bool counts_rows(std::uint64_t number, std::uint64_t rows) {
  return rows > 1 && (number == rows || 2 * number == rows);
}

/// If the numbers agree with the edges that have been read, the line is no edge, and adds the
/// isolated nodes that it implies.
void apply_count_line(Reading& reading, const CountLine& counts);

/// Holds an edge list that has been read against the counts that SNAP, KONECT and TNTP put in their
/// comments, and adds the isolated nodes that KONECT's imply.
void apply_stated_counts(Reading& reading, bool is_bipartite);

}  // namespace optiperc

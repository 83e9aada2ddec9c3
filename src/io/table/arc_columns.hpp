#pragma once

#include <optional>

#include "io/reading.hpp"
#include "io/table/layout.hpp"

namespace optiperc {

/// Reads from an edge table's rows what `reading.arcs` wants: a probability, and Gephi's Type.
class ArcColumns {
 public:
  /// Throws Error if the table lacks the column.
  ArcColumns(Reading& reading, const TableLayout& layout);

  /// Whether the rows must be split, and cannot be read as bare pairs.
  [[nodiscard]] bool needs_cells() const { return !name_.empty() || type_.has_value(); }
  /// Before the row's edge is added. `attributes` is networkx's dictionary, or empty.
  void take(Cells cells, std::string_view attributes, bool is_loop);

 private:
  Reading& reading_;
  std::string name_;
  std::optional<std::size_t> probability_;
  std::optional<std::size_t> type_;
};

}  // namespace optiperc

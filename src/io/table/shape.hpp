#pragma once

#include "io/table/grid.hpp"

namespace optiperc {

/// Tells edge lists, adjacency lists, METIS files and matrices apart, as none has a signature.
std::string_view format_by_shape(Reading& reading);

/// Whether the first row of an adjacency list counts the others.
bool lists_open_with_count(const Grid& grid);

struct MatrixShape {
  /// The first row of the grid that belongs to the matrix.
  std::size_t first_row = 0;
  bool has_column_labels = false;
  bool has_row_labels = false;
  bool has_empty_last_column = false;
  /// Columns of numbers.
  std::size_t columns = 0;
};

/// What the grid's labels are if it is a matrix.
MatrixShape matrix_shape(const Grid& grid);

}  // namespace optiperc

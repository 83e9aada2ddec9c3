#pragma once

#include <optional>
#include <string_view>

#include "io/table/grid.hpp"

namespace optiperc {

/// Tells edge lists, adjacency lists, METIS files and matrices apart, as none has a signature.
std::string_view format_by_shape(Reading& reading);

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

/// Whether a matrix entry is an edge; unset if it is not a number.
std::optional<bool> is_nonzero(std::string_view cell);

}  // namespace optiperc

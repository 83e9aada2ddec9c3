#pragma once

#include "io/table/grid.hpp"
#include "io/table/header_words.hpp"

namespace optiperc {

/// The columns with each edge's source and target, in a table of `width` columns. Notes why, if
/// they are not the usual ones, and refuses a table that has no clear winner or lists nodes.
ColumnPair weigh_ends(Rows rows, std::size_t width, Titles titles, Reading& reading);

}  // namespace optiperc

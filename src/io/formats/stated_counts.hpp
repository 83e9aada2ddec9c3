#pragma once

#include "io/reading.hpp"

namespace optiperc {

/// Holds an edge list that has been read against the counts that SNAP and KONECT put in their
/// comments, and adds the isolated nodes that KONECT's imply.
void apply_stated_counts(Reading& reading, bool is_bipartite);

}  // namespace optiperc

#pragma once

#include "graph/task.hpp"

namespace optiperc {

/// Equal graph partitioning (Chen, Paul, Havlin, Liljeros and Stanley 2008): again and again, halve
/// the largest component by a node separator from METIS.
Ranking rank_by_partitioning(const Task& task);

}  // namespace optiperc

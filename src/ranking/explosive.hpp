#pragma once

#include "graph/task.hpp"

namespace optiperc {

/// Explosive immunization (Clusella, Grassberger, Pérez-Reche and Politi 2016). All nodes start
/// removed, and the least harmful goes back first: its effective degree plus the sum of
/// sqrt(size) - 1 over the components that it joins. Unlike the paper, it draws on all nodes and
/// not a sample, and holds back any node that would pass the stop, in place of a second score.
Ranking rank_by_explosive_immunization(const Task& task);

}  // namespace optiperc

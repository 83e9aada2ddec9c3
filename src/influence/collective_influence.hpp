#pragma once

#include <vector>

#include "graph/task.hpp"

namespace optiperc {

/// The adaptive loop on the backend that the task asks for.
Ranking rank_by_collective_influence(const Task& task);

std::vector<Score> collective_influence_scores(const Task& task);

}  // namespace optiperc

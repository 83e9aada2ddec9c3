#pragma once

#include <vector>

#include "influence/adaptive_loop.hpp"

namespace optiperc {

Ranking ranking_of(AdaptiveRun run);

/// The adaptive loop on the backend that the task asks for.
Ranking rank_by_collective_influence(const Task& task);

/// Radius 0 on the CPU, with each node's degree as its score.
Ranking rank_by_adaptive_degree(const Task& task);

std::vector<Score> collective_influence_scores(const Task& task);

}  // namespace optiperc

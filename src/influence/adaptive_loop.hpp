#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "graph/task.hpp"

namespace optiperc {

struct AdaptiveRun {
  std::vector<Node> order{};
  std::vector<Score> scores{};
  std::size_t rounds = 0;
  std::size_t degrees_removed = 0;
  double setup_seconds = 0;
  double select_seconds = 0;
  double remove_seconds = 0;
  double component_seconds = 0;
};

/// Removes batch after batch until no component is above the stop. The order may run a little past
/// that point, by the same amount on every backend. `run` keeps the finished rounds if it throws.
void run_adaptive_loop(const Task& task, AdaptiveRun& run,
                       const std::function<void(const AdaptiveRun&)>& after_round);

}  // namespace optiperc

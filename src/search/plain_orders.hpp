#pragma once

// The orders that anyone would try first, which `best` must never lose to.

#include <vector>

#include "graph/task.hpp"

namespace optiperc {

/// Of the nodes that are not protected: by degree and, with costs, by cost and by degree over cost.
std::vector<std::vector<Node>> plain_orders(const Task& task);

/// Of some orders, the first that does best by the task's objective and true costs.
std::vector<Node> best_of(std::vector<std::vector<Node>> orders, const Task& task);

}  // namespace optiperc

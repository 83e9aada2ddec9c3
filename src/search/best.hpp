#pragma once

#include "graph/task.hpp"

namespace optiperc {

/// Local search from the other methods' answers. At the time limit or an interrupt, it returns the
/// best valid answer so far.
Ranking rank_by_search(const Task& task);

}  // namespace optiperc

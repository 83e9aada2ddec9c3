#pragma once

#include <vector>

#include "search/budget.hpp"
#include "search/problem.hpp"

namespace optiperc {

/// A set within the problem's allowance that leaves the smallest largest component (`size`) or the
/// fewest connected pairs (`pairs`). It is no worse than any of `known` once fitted to the
/// allowance, and is valid however early the budget ends.
std::vector<Node> least_harmful_set(const Problem& problem, Objective objective,
                                    const std::vector<std::vector<Node>>& known,
                                    const Budget& budget);

}  // namespace optiperc

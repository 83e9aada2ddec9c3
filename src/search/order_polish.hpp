#pragma once

#include <vector>

#include "search/budget.hpp"
#include "search/problem.hpp"

namespace optiperc {

/// The sum, up to the stop, of each node's cost times the largest component once it has gone.
double weighted_area(const Problem& problem, std::span<const Node> order);

/// Lowers that sum by annealing the order within windows of ranks. A window's nodes meet the same
/// graph however the others are arranged, so windows are independent.
void polish_order(const Problem& problem, std::vector<Node>& order, const Budget& budget);

}  // namespace optiperc

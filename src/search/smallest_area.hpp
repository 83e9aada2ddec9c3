#pragma once

#include <vector>

#include "search/smallest_cut.hpp"

namespace optiperc {

/// `layer` in the order of reinsertion by size, on the graph without `earlier`.
std::vector<Node> arranged(const Graph& graph, std::span<const Node> earlier,
                           std::span<const Node> layer, Reinsertion rule = Reinsertion::size);

/// An order under which the largest component falls fast. The area is the integral, over sizes s,
/// of the removals that bring every component below s; so it nests small cuts at many scales.
std::vector<Node> smallest_area_order(const Problem& problem,
                                      const std::vector<Suggester>& suggesters,
                                      const Budget& budget);

}  // namespace optiperc

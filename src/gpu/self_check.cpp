#include "gpu/self_check.hpp"

namespace optiperc {

Graph self_check_graph() {
  constexpr NodeCount kNodes = 5000;
  constexpr NodeCount kHubs = 4;
  Random random(1);
  std::vector<Edge> edges;
  for (Node node = 0; node < kNodes; ++node) {
    edges.push_back({node, random.below(kNodes)});
    if (node % 3 == 0) edges.push_back({node, random.below(node % 2 == 0 ? kHubs : kNodes)});
  }
  return {kNodes, edges};
}

Options self_check_options() {
  // The samples fill one word of a mask and part of the next.
  return {.radius = 3, .batch = Amount(40), .threads = 1, .samples = 70};
}

}  // namespace optiperc

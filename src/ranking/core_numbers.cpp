// Peels the graph shell by shell.

#include "graph/node_lists.hpp"
#include "ranking/centralities.hpp"
#include "support/memory.hpp"

namespace optiperc {

Centralities core_numbers(const Task& task) {
  const Graph& graph = task.graph;
  LargeVector<NodeCount> degrees(graph.node_count());
  for (Node node = 0; node < degrees.size(); ++node) degrees[node] = graph.degree(node);
  std::vector<Node> left = all_nodes(degrees.size());
  std::vector<Node> shell;
  for (NodeCount level = 0; !left.empty(); ++level) {
    shell.clear();
    std::erase_if(left, [&](Node node) {
      if (degrees[node] == level) shell.push_back(node);
      return degrees[node] <= level;
    });
    for (std::size_t next = 0; next < shell.size(); ++next) {
      if (next + 4 < shell.size()) prefetch(graph.neighbours(shell[next + 4]).data());
      for (const Node other : graph.neighbours(shell[next])) {
        if (degrees[other] > level && --degrees[other] == level) shell.push_back(other);
      }
    }
  }
  return {degrees.begin(), degrees.end()};
}

}  // namespace optiperc

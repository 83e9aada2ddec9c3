#include "io/graph_writers.hpp"

#include <algorithm>

namespace optiperc {
namespace {

/// Calls `write(lower, higher)` for each edge, so that the nodes first appear in their own order.
template <class Write>
void for_each_pair_in_order(const Graph& graph, const Write& write) {
  for (Node node = 0; node < graph.node_count(); ++node) {
    const auto neighbours = graph.neighbours(node);
    auto lower_end = std::ranges::lower_bound(neighbours, node);
    if (lower_end == neighbours.begin() && (neighbours.empty() || neighbours[0] != node + 1)) {
      write(node, node);
    }
    while (lower_end != neighbours.begin()) write(*--lower_end, node);
  }
}

}  // namespace

void write_edge_list(Output& out, const Graph& graph) {
  for_each_pair_in_order(
      graph, [&](Node from, Node to) { out << graph.name(from) << ' ' << graph.name(to) << '\n'; });
}

}  // namespace optiperc

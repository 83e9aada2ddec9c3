#include "graph/subgraph.hpp"

#include "graph/node_lists.hpp"
#include "optiperc/error.hpp"

namespace optiperc {

std::vector<Edge> edges_of(const Graph& graph) {
  std::vector<Edge> edges;
  edges.reserve(graph.edge_count());
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (const Node other : graph.neighbours(node)) {
      if (node < other) edges.push_back({node, other});
    }
  }
  return edges;
}

Graph mapped_graph(const Graph& graph, const std::vector<Node>& places, std::size_t count) {
  LargeVector<Edge> edges;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (places[node] == kNoNode) continue;
    for (const Node other : graph.neighbours(node)) {
      if (places[other] < places[node]) edges.push_back({places[node], places[other]});
    }
  }
  return numbered_graph(static_cast<NodeCount>(count), edges, 1);
}

Graph without_nodes(const Graph& graph, std::span<const Node> removed) {
  if (removed.empty()) return graph;
  std::vector<Node> places = all_nodes(graph.node_count());
  for (const Node node : removed) {
    if (node >= places.size()) throw Error("a removed node is not in the graph");
    places[node] = kNoNode;
  }
  return mapped_graph(graph, places, places.size());
}

}  // namespace optiperc

#include "support/graphs.hpp"

#include <algorithm>
#include <numeric>

#include "support/random.hpp"

namespace optiperc::test {
namespace {

template <class Linked>
Graph linking(NodeCount nodes, const Linked& are_linked) {
  std::vector<Edge> edges;
  for (Node high = 0; high < nodes; ++high) {
    for (Node low = 0; low < high; ++low) {
      if (are_linked(low, high)) edges.push_back({low, high});
    }
  }
  return {nodes, edges};
}

}  // namespace

Graph star(NodeCount nodes) {
  return linking(nodes, [&](Node, Node high) { return high == nodes - 1; });
}

Graph clique(NodeCount nodes) {
  return linking(nodes, [](Node, Node) { return true; });
}

Graph path(NodeCount nodes) {
  return linking(nodes, [](Node low, Node high) { return high == low + 1; });
}

Graph ring(NodeCount nodes) {
  return linking(nodes,
                 [&](Node low, Node high) { return high == low + 1 || high - low == nodes - 1; });
}

Graph lattice(NodeCount side) {
  return linking(side * side, [&](Node low, Node high) {
    return high == low + side || (high == low + 1 && high % side != 0);
  });
}

Graph random_tree(NodeCount nodes, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges;
  for (Node node = 1; node < nodes; ++node) edges.push_back({random.below(node), node});
  return {nodes, edges};
}

Graph hubs(NodeCount nodes, NodeCount links, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges{{0, 1}};
  for (Node node = 2; node < nodes; ++node) {
    const std::size_t before = edges.size();
    for (NodeCount link = random.below(links); link < links; ++link) {
      const Edge other = edges[random.below(before)];
      edges.push_back({other.from, node});
      if (random.below(3U) == 0) edges.push_back({other.to, node});
    }
  }
  return {nodes, edges};
}

Graph side_by_side(const std::vector<Graph>& parts) {
  std::vector<Edge> edges;
  NodeCount nodes = 0;
  for (const Graph& part : parts) {
    for (const Edge edge : edges_of(part)) edges.push_back({nodes + edge.from, nodes + edge.to});
    nodes += part.node_count();
  }
  return {nodes, edges};
}

Graph any_graph(NodeCount most_nodes, std::uint64_t seed) {
  Random random(seed);
  const NodeCount nodes = 8 + random.below(most_nodes - 7);
  switch (seed % 5) {
    case 0:
      return hubs(nodes, 1 + random.below(3U), seed);
    case 1:
      return side_by_side({erdos_renyi(nodes / 2, 3, seed), hubs(nodes / 2, 2, seed)});
    case 2:
      return random_tree(nodes, seed);
    default:
      return erdos_renyi(nodes, 1 + 5 * random.uniform(), seed);
  }
}

std::vector<NamedGraph> awkward_graphs() {
  return {{"no nodes", path(0)},
          {"one node", path(1)},
          {"no edges", Graph(5, {})},
          {"one edge", path(2)},
          {"star", star(40)},
          {"clique", clique(12)},
          {"path", path(50)},
          {"ring", ring(31)},
          {"lattice", lattice(8)},
          {"pieces", side_by_side({path(1), star(9), clique(5), lattice(4), path(1), ring(7)})}};
}

std::vector<Node> shuffled_nodes(const Graph& graph, std::uint64_t seed) {
  std::vector<Node> nodes(graph.node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  Random(seed).shuffle(nodes);
  return nodes;
}

std::vector<int> flood(const Graph& graph, std::span<const Node> absent) {
  constexpr int kUnreached = -2;
  std::vector<int> component(graph.node_count(), kUnreached);
  for (const Node node : absent) component[node] = -1;
  int count = 0;
  std::vector<Node> stack;
  for (Node start = 0; start < graph.node_count(); ++start) {
    if (component[start] != kUnreached) continue;
    for (stack.push_back(start); !stack.empty();) {
      const Node node = stack.back();
      stack.pop_back();
      component[node] = count;
      for (const Node other : graph.neighbours(node)) {
        if (component[other] == kUnreached) stack.push_back(other);
      }
    }
    ++count;
  }
  return component;
}

std::vector<NodeCount> component_sizes(const Graph& graph, std::span<const Node> absent) {
  std::vector<NodeCount> sizes(std::size_t{graph.node_count()} + 2, 0);
  for (const int component : flood(graph, absent)) {
    if (component >= 0) ++sizes[static_cast<std::size_t>(component)];
  }
  std::sort(sizes.rbegin(), sizes.rend());
  return sizes;
}

}  // namespace optiperc::test

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "graph/builder.hpp"
#include "graph/limits.hpp"
#include "optiperc/error.hpp"
#include "optiperc/generate.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace optiperc {
namespace {

/// The same graph with its numbers as names, numbered as a reader of its edge list would.
Graph as_if_read(const Graph& drawn) {
  GraphBuilder builder;
  for (Node node = 0; node < drawn.node_count(); ++node) {
    if (drawn.degree(node) == 0) builder.add_node(node);
    for (const Node neighbour : drawn.neighbours(node)) {
      if (node < neighbour) builder.add_edge(node, neighbour);
    }
  }
  return builder.finish(resolve_threads(0));
}

Edge random_pair(NodeCount nodes, Random& random) {
  const Node first = random.below(nodes);
  const Node second = random.below(nodes - 1);
  return second < first ? Edge{second, first} : Edge{first, second + 1};
}

/// Draws pairs blindly, then replaces the few that were repeats.
Graph draw_sparse(NodeCount nodes, std::size_t edge_count, Random& random) {
  LargeVector<Edge> edges(edge_count);
  for (Edge& edge : edges) edge = random_pair(nodes, random);
  Graph first(nodes, edges);
  if (first.edge_count() == edge_count) return first;

  std::set<std::pair<Node, Node>> replacements;
  while (first.edge_count() + replacements.size() < edge_count) {
    const Edge edge = random_pair(nodes, random);
    if (!std::ranges::binary_search(first.neighbours(edge.from), edge.to)) {
      replacements.emplace(edge.from, edge.to);
    }
  }
  for (const auto& [from, to] : replacements) edges.push_back({from, to});
  return {nodes, edges};
}

/// Visits every pair and takes it with the chance that is still needed.
Graph draw_dense(NodeCount nodes, std::size_t edge_count, std::uint64_t pairs, Random& random) {
  LargeVector<Edge> edges;
  edges.reserve(edge_count);
  for (Node from = 0; from < nodes; ++from) {
    for (Node to = from + 1; to < nodes; ++to) {
      if (random.below(pairs--) < edge_count - edges.size()) edges.push_back({from, to});
    }
  }
  return {nodes, edges};
}

}  // namespace

Graph erdos_renyi(NodeCount nodes, double mean_degree, std::uint64_t seed) {
  if (nodes == 0) throw OptionError("a graph needs at least 1 node");
  if (!(mean_degree >= 0 && mean_degree <= nodes - 1)) {
    throw OptionError(fmt::format("the mean degree of {} nodes must be from 0 to {}; found {}",
                                  nodes, nodes - 1, mean_degree));
  }
  const std::uint64_t pairs = std::uint64_t{nodes} * (nodes - 1) / 2;
  const auto edge_count = static_cast<std::size_t>(std::llround(nodes * mean_degree / 2));
  require_graph_fits(nodes, edge_count);
  Random random(seed);
  return as_if_read(edge_count > pairs / 32 ? draw_dense(nodes, edge_count, pairs, random)
                                            : draw_sparse(nodes, edge_count, random));
}

}  // namespace optiperc

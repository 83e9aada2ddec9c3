#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "graph/subgraph.hpp"
#include "optiperc/optiperc.hpp"

namespace optiperc::test {

Graph star(NodeCount nodes);
Graph clique(NodeCount nodes);
Graph path(NodeCount nodes);
Graph ring(NodeCount nodes);
Graph lattice(NodeCount side);
Graph random_tree(NodeCount nodes, std::uint64_t seed);
/// Preferential attachment with closed triangles: hubs and many short cycles.
Graph hubs(NodeCount nodes, NodeCount links, std::uint64_t seed);
Graph side_by_side(const std::vector<Graph>& parts);
/// One of several kinds, chosen by the seed.
Graph any_graph(NodeCount most_nodes, std::uint64_t seed);

struct NamedGraph {
  std::string name;
  Graph graph;
};
/// Small graphs that are full of ties and corner cases.
std::vector<NamedGraph> awkward_graphs();

std::vector<Node> shuffled_nodes(const Graph& graph, std::uint64_t seed);

/// Each present node's component, by flooding; -1 for an absent node.
std::vector<int> flood(const Graph& graph, std::span<const Node> absent);
/// The components' sizes, largest first, padded with two zeros.
std::vector<NodeCount> component_sizes(const Graph& graph, std::span<const Node> absent);

}  // namespace optiperc::test

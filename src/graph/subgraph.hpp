#pragma once

#include <span>
#include <vector>

#include "graph/limits.hpp"
#include "graph/storage.hpp"

namespace optiperc {

/// Each edge once, with the lower node first.
std::vector<Edge> edges_of(const Graph& graph);

/// The graph on `count` nodes in which each original node is at its entry of `places`, or nowhere
/// for kNoNode.
Graph mapped_graph(const Graph& graph, const std::vector<Node>& places, std::size_t count);

/// The same nodes, with no edges at the removed ones.
Graph without_nodes(const Graph& graph, std::span<const Node> removed);

}  // namespace optiperc

#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "graph/name_table.hpp"
#include "optiperc/graph.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// Compressed rows: node v's neighbours are neighbours[offsets[v] .. offsets[v + 1]).
struct Adjacency {
  LargeVector<std::uint32_t> offsets;
  LargeVector<Node> neighbours;
};

/// Sorted rows without self-loops or repeats. Every edge must name nodes below `nodes`.
Adjacency build_adjacency(NodeCount nodes, std::span<const Edge> edges, unsigned threads);

/// What a Graph owns, open to the library's own code.
struct detail::GraphStorage {
  Adjacency adjacency;
  NameTable names;
  /// Each node's name; empty if the nodes are named by their numbers.
  LargeVector<NameCode> codes;

  [[nodiscard]] NameCode code(Node node) const { return codes.empty() ? node : codes[node]; }

  static const GraphStorage& of(const Graph& graph) { return *graph.storage_; }
  static Graph into_graph(GraphStorage&& storage) {
    return Graph(std::make_shared<const GraphStorage>(std::move(storage)));
  }
};

/// Like Graph's constructor, for edges that are known to be in range.
inline Graph numbered_graph(NodeCount nodes, std::span<const Edge> edges, unsigned threads) {
  return detail::GraphStorage::into_graph({build_adjacency(nodes, edges, threads), {}, {}});
}

inline const Adjacency& adjacency_of(const Graph& graph) {
  return detail::GraphStorage::of(graph).adjacency;
}

}  // namespace optiperc

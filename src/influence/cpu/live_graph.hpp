#pragma once

#include <cstdint>
#include <span>

#include "influence/cpu/search_graph.hpp"
#include "support/bitset.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// The graph that is left. A removed node has degree 0 and is in no list.
class LiveGraph {
 public:
  LiveGraph(const Graph& graph, unsigned threads);

  [[nodiscard]] NodeCount node_count() const { return static_cast<NodeCount>(rows_.size()); }
  [[nodiscard]] NodeCount degree(Node node) const { return rows_[node].degree; }
  [[nodiscard]] std::uint32_t excess(Node node) const { return std::max(degree(node), 1U) - 1; }
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return {lists_.data() + rows_[node].first, rows_[node].degree};
  }
  /// The sum of the neighbours' excess.
  [[nodiscard]] const std::uint32_t& neighbour_excess(Node node) const { return sums_[node]; }
  /// Twice the number of edges, which no frontier sum can pass.
  [[nodiscard]] std::uint32_t arc_count() const { return arc_count_; }

  void prefetch_row(Node node) const { prefetch(&rows_[node]); }

  [[nodiscard]] SearchGraph view() const {
    return {rows_.data(), lists_.data(), nullptr, node_count()};
  }
  void gather_neighbours(std::span<const Node> nodes, NodeBuffer& out) const {
    view().gather_neighbours(nodes, out);
  }

  void remove(std::span<const Node> nodes);

 private:
  void list_touched(std::span<const Node> removed);
  /// Returns how many list entries it dropped.
  std::uint32_t drop_removed_neighbours(std::span<const Node> nodes, bool is_shared);

  LargeVector<ListSpan> rows_;
  LargeVector<Node> lists_;
  LargeVector<std::uint32_t> sums_;
  std::uint32_t arc_count_;
  Bitset removed_;
  Bitset is_touched_;
  NodeBuffer gathered_;
  unsigned threads_;
  NodeBuffer touched_;
};

}  // namespace optiperc

#pragma once

#include <cstdint>
#include <cstring>
#include <span>

#include "optiperc/graph.hpp"
#include "support/bitset.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// A list of nodes that grows without zeroing and may be written a little past its end.
class NodeBuffer {
 public:
  static constexpr std::size_t kPadding = 8;

  /// Where to write up to `count` more; `end_at` then says how far the writing went.
  Node* room_for(std::size_t count) {
    const std::size_t needed = size_ + count + kPadding;
    if (needed > nodes_.size()) nodes_.resize(needed + needed / 2);
    return nodes_.data() + size_;
  }
  void end_at(const Node* end) { size_ = static_cast<std::size_t>(end - nodes_.data()); }
  void push_back(Node node) {
    *room_for(1) = node;
    ++size_;
  }
  void clear() { size_ = 0; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const Node> from(std::size_t begin) const {
    return {nodes_.data() + begin, size_ - begin};
  }
  [[nodiscard]] std::span<const Node> all() const { return from(0); }

 private:
  LargeVector<Node> nodes_;
  std::size_t size_ = 0;
};

/// The graph that is left. A removed node has degree 0 and is in no list.
/// A node's *excess* is its degree less one.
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

  /// Appends the neighbours of all `nodes`, list after list. Flat passes let the cache misses
  /// overlap and spare the mispredicted branch at the end of each short list.
  void gather_neighbours(std::span<const Node> nodes, NodeBuffer& out) const;

  void remove(std::span<const Node> nodes);

 private:
  struct Row {
    std::uint32_t first;
    NodeCount degree;
  };

  void list_touched(std::span<const Node> removed);
  /// Returns how many list entries it dropped.
  std::uint32_t drop_removed_neighbours(std::span<const Node> nodes, bool is_shared);

  LargeVector<Row> rows_;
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

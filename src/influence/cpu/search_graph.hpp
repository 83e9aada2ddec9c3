#pragma once

// What a search reads of a graph, and the list that it collects nodes in.

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

#include "optiperc/graph.hpp"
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
  Node* data() { return nodes_.data(); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const Node> from(std::size_t begin) const {
    return {nodes_.data() + begin, size_ - begin};
  }
  [[nodiscard]] std::span<const Node> all() const { return from(0); }

 private:
  LargeVector<Node> nodes_;
  std::size_t size_ = 0;
};

/// Where a node's list starts, and its length.
struct ListSpan {
  std::uint32_t first;
  NodeCount degree;
};

/// A node's *excess* is its degree less one. Its list may leave out some of its neighbours.
struct SearchGraph {
  const ListSpan* rows;
  /// May be read NodeBuffer::kPadding past the end of a list.
  const Node* lists;
  /// Null if the lists are whole.
  const NodeCount* degrees;
  NodeCount nodes;

  /// For a node that has an edge.
  [[nodiscard]] std::uint32_t excess(Node node) const {
    return (degrees != nullptr ? degrees[node] : rows[node].degree) - 1;
  }
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return {lists + rows[node].first, rows[node].degree};
  }

  /// Appends the neighbours of all `members`, list after list. Flat passes let the cache misses
  /// overlap and spare the mispredicted branch at the end of each short list.
  void gather_neighbours(std::span<const Node> members, NodeBuffer& out) const {
    for (const Node node : members) prefetch(&rows[node]);
    std::size_t total = 0;
    for (const Node node : members) {
      total += rows[node].degree;
      prefetch(&lists[rows[node].first]);
    }
    // A copy that is wider than most lists would read cache lines for nothing.
    constexpr std::size_t kWide = NodeBuffer::kPadding;
    if (2 * total <= kWide * members.size()) return copy_lists<kWide / 2>(members, total, out);
    copy_lists<kWide>(members, total, out);
  }

 private:
  template <std::size_t Step>
  void copy_lists(std::span<const Node> members, std::size_t total, NodeBuffer& out) const {
    for (const Node node : members) {
      prefetch(&lists[rows[node].first + std::max<std::size_t>(rows[node].degree, Step) - 1]);
    }
    Node* end = out.room_for(total);
    for (const Node node : members) {
      const ListSpan row = rows[node];
      std::size_t copied = 0;
      do {
        std::memcpy(end + copied, &lists[row.first + copied], Step * sizeof(Node));
        copied += Step;
      } while (copied < row.degree);
      end += row.degree;
    }
    out.end_at(end);
  }
};

}  // namespace optiperc

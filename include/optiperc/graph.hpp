#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace optiperc {

/// A node's number: its position among the nodes, by first appearance in the input.
using Node = std::uint32_t;
using NodeCount = std::uint32_t;

struct Edge {
  Node from;
  Node to;
};

namespace detail {
struct GraphStorage;
}

/// An immutable, simple, undirected graph. Copies share their storage.
class Graph {
 public:
  /// Nodes 0 to `nodes` - 1, named by their numbers. Self-loops add no edge; repeated and
  /// reversed edges merge. Throws Error if an edge names a node out of range.
  Graph(NodeCount nodes, std::span<const Edge> edges);

  [[nodiscard]] NodeCount node_count() const { return static_cast<NodeCount>(offsets_.size() - 1); }
  [[nodiscard]] std::size_t edge_count() const { return neighbours_.size() / 2; }
  [[nodiscard]] NodeCount degree(Node node) const { return offsets_[node + 1] - offsets_[node]; }

  /// In ascending order.
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return neighbours_.subspan(offsets_[node], degree(node));
  }

  /// As the input wrote it, in UTF-8.
  [[nodiscard]] std::string name(Node node) const;

 private:
  friend struct detail::GraphStorage;
  explicit Graph(std::shared_ptr<const detail::GraphStorage> storage);

  std::shared_ptr<const detail::GraphStorage> storage_;
  std::span<const std::uint32_t> offsets_;
  std::span<const Node> neighbours_;
};

}  // namespace optiperc

#pragma once

#include <cstdint>
#include <string_view>

#include "graph/name_table.hpp"
#include "optiperc/graph.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// Collects named nodes and edges, and numbers the nodes by first appearance.
class GraphBuilder {
 public:
  NameCode code(std::string_view name) { return names_.intern(name); }

  void add_node(NameCode node) { append(node, node); }

  void add_edge(NameCode from, NameCode to) {
    ++edges_added_;
    self_loops_ += static_cast<std::uint64_t>(from == to);
    append(from, to);
  }

  [[nodiscard]] bool empty() const { return pairs_.empty(); }
  /// Self-loops and repeats included.
  [[nodiscard]] std::uint64_t edges_added() const { return edges_added_; }
  [[nodiscard]] std::uint64_t self_loops() const { return self_loops_; }

  /// Leaves only the counts behind.
  Graph finish(unsigned threads);

 private:
  void append(NameCode from, NameCode to) {
    if (pairs_.size() == pairs_.capacity()) make_room();
    pairs_.push_back({from, to});
  }
  void make_room();
  LargeVector<NameCode> number_by_first_appearance();

  NameTable names_;
  /// Codes until `finish`. A node is declared by pairing it with itself.
  LargeVector<Edge> pairs_;
  std::uint64_t edges_added_ = 0;
  std::uint64_t self_loops_ = 0;
};

}  // namespace optiperc

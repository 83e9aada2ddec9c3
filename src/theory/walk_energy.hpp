#pragma once

#include <cstdint>
#include <vector>

#include "optiperc/graph.hpp"

namespace optiperc {

/// Entry a is the arc that runs against arc a, where arcs are numbered as in the adjacency rows.
std::vector<std::uint32_t> reverse_arcs(const Graph& graph);

/// What an edge adds to the two-body energy while both of its ends are present.
inline double coupling(const Graph& graph, Node first, Node second) {
  return 2.0 * (graph.degree(first) - 1) * (graph.degree(second) - 1);
}

/// The paper's r-body energy 1' M^r 1, loops included, as nodes are removed and put back. A flip
/// updates only the counts that it changes.
class WalkEnergy {
 public:
  WalkEnergy(const Graph& graph, unsigned bodies);

  [[nodiscard]] bool is_present(Node node) const { return is_present_[node] != 0; }
  /// The weight of the walks through a node, at any step of theirs, if it were present. The paper
  /// counts only those that start there, which misses a node that links two hubs.
  [[nodiscard]] double fitness(Node node) const { return fitness_[node]; }
  [[nodiscard]] double energy() const;

  void flip(Node node);

 private:
  void send(Node node, unsigned length);
  void refit(Node node);

  const Graph& graph_;
  const std::uint32_t* offsets_;
  unsigned bodies_;
  std::vector<std::uint32_t> reverse_;
  /// [t][arc from i to k]: the weight of the walks of t present nodes that arrive at i from k.
  std::vector<std::vector<double>> arriving_;
  std::vector<std::vector<double>> totals_;
  std::vector<double> fitness_;
  std::vector<char> is_present_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
  std::vector<Node> senders_;
  std::vector<Node> receivers_;
  std::vector<Node> stale_;
};

}  // namespace optiperc

#pragma once

// Networks small enough to try every set of seeds on. A set of nodes is a word of bits.

#include <bit>
#include <map>
#include <span>

#include "optiperc/seed.hpp"
#include "support/random.hpp"

namespace optiperc::test {

using NodeBits = std::uint32_t;

/// With self-loops and repeats among its `links` arcs.
inline Network tiny_network(NodeCount nodes, std::size_t links, bool directed, Random& random) {
  std::vector<Edge> arcs(links);
  for (Edge& arc : arcs) arc = {random.below(nodes), random.below(nodes)};
  return {Graph(nodes, arcs), directed, arcs};
}

/// For each head, its distinct tails and the index of an arc from each.
inline std::vector<std::map<Node, std::size_t>> tails_by_head(const Network& network) {
  std::vector<std::map<Node, std::size_t>> tails(network.graph.node_count());
  for (std::size_t index = 0; index < network.arcs.size(); ++index) {
    const auto [from, to] = network.arcs[index];
    if (from != to) tails[to][from] = index;
    if (from != to && !network.directed) tails[from][to] = index;
  }
  return tails;
}

inline NodeBits bits_of(std::span<const Node> nodes) {
  NodeBits bits = 0;
  for (const Node node : nodes) bits |= 1U << node;
  return bits;
}

/// A node joins while `needs` of its `sources` are active.
inline int closure_size(NodeBits active, std::span<const NodeBits> sources,
                        std::span<const int> needs) {
  for (NodeBits before = ~active; std::exchange(before, active) != active;) {
    for (Node node = 0; node < sources.size(); ++node) {
      if (std::popcount(sources[node] & active) >= needs[node]) active |= 1U << node;
    }
  }
  return std::popcount(active);
}

}  // namespace optiperc::test

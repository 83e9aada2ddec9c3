#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "graph/storage.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

/// Every thread reads all the edges, so beyond a few threads the memory bus is the limit.
constexpr unsigned kMaxScatterThreads = 8;
constexpr std::size_t kScatterBlock = 256;

/// Calls `body` with blocks of directed edges. Each thread gets those that start in its own range
/// of nodes, so none needs an atomic; whole blocks let the cache misses overlap.
template <class Body>
void for_each_arc_block(NodeCount nodes, std::span<const Edge> edges, unsigned threads,
                        const Body& body) {
  const std::size_t parts = edges.size() < (1U << 16) ? 1 : std::min(threads, kMaxScatterThreads);
  parallel_for(threads, nodes, nodes / parts + 1, [&](Chunk range) {
    const auto first = static_cast<Node>(range.begin);
    const auto width = static_cast<Node>(range.end - range.begin);
    std::array<Edge, 2 * kScatterBlock + 1> arcs{};
    for (std::size_t begin = 0; begin < edges.size(); begin += kScatterBlock) {
      std::size_t count = 0;
      for (const Edge edge : edges.subspan(begin, std::min(kScatterBlock, edges.size() - begin))) {
        const auto proper = static_cast<std::size_t>(edge.from != edge.to);
        arcs[count] = edge;
        count += proper & static_cast<std::size_t>(edge.from - first < width);
        arcs[count] = {edge.to, edge.from};
        count += proper & static_cast<std::size_t>(edge.to - first < width);
      }
      body(std::span(arcs.data(), count));
    }
  });
}

/// Sorts each row and closes the gaps that repeats leave.
void merge_repeats(Adjacency& rows, unsigned threads) {
  const std::size_t nodes = rows.offsets.size() - 1;
  LargeVector<NodeCount> degrees(nodes);
  parallel_each(threads, nodes, [&](std::size_t node) {
    Node* begin = rows.neighbours.data() + rows.offsets[node];
    Node* end = rows.neighbours.data() + rows.offsets[node + 1];
    if (std::adjacent_find(begin, end, std::greater_equal<>()) != end) {
      std::sort(begin, end);
      end = std::unique(begin, end);
    }
    degrees[node] = static_cast<NodeCount>(end - begin);
  });
  const std::size_t total = std::accumulate(degrees.begin(), degrees.end(), std::size_t{0});
  if (total == rows.neighbours.size()) return;

  LargeVector<Node> merged(total);
  std::uint32_t filled = 0;
  for (std::size_t node = 0; node < nodes; ++node) {
    std::copy_n(rows.neighbours.data() + rows.offsets[node], degrees[node], merged.data() + filled);
    rows.offsets[node] = filled;
    filled += degrees[node];
  }
  rows.offsets[nodes] = filled;
  rows.neighbours.swap(merged);
}

}  // namespace

Adjacency build_adjacency(NodeCount nodes, std::span<const Edge> edges, unsigned threads) {
  Adjacency rows;
  // Entry v + 1 is first v's degree, then the cursor in its row, and so ends as the next offset.
  rows.offsets.assign(std::size_t{nodes} + 1, 0);
  std::uint32_t* cursors = rows.offsets.data() + 1;
  for_each_arc_block(nodes, edges, threads, [&](std::span<const Edge> arcs) {
    for (const Edge arc : arcs) ++cursors[arc.from];
  });
  std::uint32_t total = 0;
  for (Node node = 0; node < nodes; ++node) total += std::exchange(cursors[node], total);

  rows.neighbours.resize(total);
  Node* neighbours = rows.neighbours.data();
  for_each_arc_block(nodes, edges, threads, [&](std::span<Edge> arcs) {
    for (Edge& arc : arcs) {
      arc.from = cursors[arc.from]++;
      prefetch(neighbours + arc.from);
    }
    for (const Edge arc : arcs) neighbours[arc.from] = arc.to;
  });
  merge_repeats(rows, threads);
  return rows;
}

}  // namespace optiperc

#include "influence/cpu/live_graph.hpp"

#include <algorithm>

#include "graph/storage.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

/// As many nodes as keep their prefetched lines in the nearest caches.
constexpr std::size_t kRemovalGroup = 128;

}  // namespace

LiveGraph::LiveGraph(const Graph& graph, unsigned threads)
    : rows_(graph.node_count()),
      lists_(2 * graph.edge_count() + NodeBuffer::kPadding),
      sums_(graph.node_count()),
      arc_count_(static_cast<std::uint32_t>(2 * graph.edge_count())),
      removed_(graph.node_count()),
      is_touched_(graph.node_count()) {
  const Adjacency& input = adjacency_of(graph);
  std::fill(lists_.begin() + arc_count_, lists_.end(), 0);
  parallel_for(threads, node_count(), std::size_t{1} << 14, [&](Chunk chunk) {
    const std::size_t end = input.offsets[chunk.end];
    std::size_t arc = input.offsets[chunk.begin];
    for (auto node = static_cast<Node>(chunk.begin); node < chunk.end; ++node) {
      rows_[node] = {input.offsets[node], graph.degree(node)};
      std::uint32_t sum = 0;
      for (; arc < input.offsets[node + 1]; ++arc) {
        prefetch(&input.offsets[input.neighbours[std::min(arc + 32, end - 1)]]);
        lists_[arc] = input.neighbours[arc];
        sum += graph.degree(input.neighbours[arc]) - 1;
      }
      sums_[node] = sum;
    }
  });
}

void LiveGraph::gather_neighbours(std::span<const Node> nodes, NodeBuffer& out) const {
  for (const Node node : nodes) prefetch_row(node);
  std::size_t total = 0;
  for (const Node node : nodes) {
    total += rows_[node].degree;
    prefetch(&lists_[rows_[node].first]);
    prefetch(&lists_[rows_[node].first + NodeBuffer::kPadding - 1]);
  }
  Node* end = out.room_for(total);
  for (const Node node : nodes) {
    const Row row = rows_[node];
    std::size_t copied = 0;
    do {
      std::memcpy(end + copied, &lists_[row.first + copied], NodeBuffer::kPadding * sizeof(Node));
      copied += NodeBuffer::kPadding;
    } while (copied < row.degree);
    end += row.degree;
  }
  out.end_at(end);
}

void LiveGraph::remove(std::span<const Node> nodes) {
  for (const Node node : nodes) removed_.insert(node);
  gathered_.clear();
  gather_neighbours(nodes, gathered_);
  for (const Node neighbour : gathered_.all()) prefetch(&sums_[neighbour]);

  // A list is compacted once a round, however many neighbours it loses.
  touched_.clear();
  Node* end = touched_.room_for(gathered_.size());
  const Node* neighbour = gathered_.all().data();
  for (const Node node : nodes) {
    for (const Node* last = neighbour + degree(node); neighbour != last; ++neighbour) {
      sums_[*neighbour] -= excess(node);
      *end = *neighbour;
      end += !removed_.contains(*neighbour) && is_touched_.insert(*neighbour) ? 1 : 0;
    }
    arc_count_ -= degree(node);
    rows_[node].degree = 0;
  }
  touched_.end_at(end);
  is_touched_.clear(touched_.all());
  for (std::size_t begin = 0; begin < touched_.size(); begin += kRemovalGroup) {
    const auto rest = touched_.from(begin);
    drop_removed_neighbours(rest.first(std::min(kRemovalGroup, rest.size())));
  }
}

void LiveGraph::drop_removed_neighbours(std::span<const Node> nodes) {
  gathered_.clear();
  gather_neighbours(nodes, gathered_);
  for (const Node neighbour : gathered_.all()) prefetch(&sums_[neighbour]);
  for (const Node node : nodes) {
    Row& row = rows_[node];
    Node* list = &lists_[row.first];
    NodeCount kept = 0;
    for (NodeCount index = 0; index < row.degree; ++index) {
      list[kept] = list[index];
      kept += removed_.contains(list[index]) ? 0U : 1U;
    }
    const NodeCount lost = row.degree - kept;
    for (NodeCount index = 0; index < kept; ++index) sums_[list[index]] -= lost;
    arc_count_ -= lost;
    row.degree = kept;
  }
}

}  // namespace optiperc

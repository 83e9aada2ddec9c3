#pragma once

// Copies a graph to the card.

#include "common/device.cuh"
#include "gpu/cuda/session.hpp"
#include "graph/storage.hpp"

namespace optiperc::gpu {

/// Also takes `other_bytes` from the card's account, so that one error names the whole need.
inline GraphView upload_graph(Session& session, const Graph& graph, std::size_t other_bytes) {
  const Adjacency& rows = adjacency_of(graph);
  const NodeCount nodes = graph.node_count();
  session.memory().take((2 * std::size_t{nodes} + rows.neighbours.size()) * sizeof(Node) +
                        other_bytes);
  auto* firsts = session.allocate<std::uint32_t>(nodes);
  const GraphView view{nodes, firsts, session.allocate<NodeCount>(nodes),
                       session.allocate<Node>(rows.neighbours.size())};
  LargeVector<NodeCount> degrees(nodes);
  for (Node node = 0; node < nodes; ++node) degrees[node] = graph.degree(node);
  session.upload(firsts, rows.offsets.data(), nodes);
  session.upload(view.degrees, degrees.data(), nodes);
  session.upload(view.lists, rows.neighbours.data(), rows.neighbours.size());
  return view;
}

/// Calls `launch` with slices of [0, count) that are at most `most` long.
template <class Launch>
void for_each_slice(std::uint32_t count, std::uint32_t most, const Launch& launch) {
  most = std::max(most, 1U);
  for (std::uint32_t begin = 0; begin < count;) {
    const std::uint32_t end = begin + std::min(most, count - begin);
    launch(Slice{begin, end});
    begin = end;
  }
}

}  // namespace optiperc::gpu

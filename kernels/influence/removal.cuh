#pragma once

// Removes a batch and compacts its neighbours' lists, so that a search never meets a removed node.
// A node's mark is the last round that touched it, or kRemoved.

#include "common/device.cuh"

namespace optiperc::gpu {

constexpr std::uint32_t kRemoved = 0xffffffff;

__global__ void mark_removed(const Candidate* picks, std::uint32_t count, std::uint32_t* marks) {
  for (std::uint32_t index = grid_thread(); index < count; index += grid_threads()) {
    marks[picks[index].node] = kRemoved;
  }
}

/// Lists each remaining neighbour once. A warp for each pick.
__global__ void list_touched(GraphView graph, const Candidate* picks, std::uint32_t count,
                             std::uint32_t round, std::uint32_t* marks, Node* touched,
                             Counters* counters) {
  for (std::uint32_t index = grid_warp(); index < count; index += grid_warps()) {
    const Candidate pick = picks[index];
    const Node* list = graph.lists + graph.firsts[pick.node];
    for (NodeCount edge = lane(); edge < pick.degree; edge += kLanes) {
      if (atomicMax(&marks[list[edge]], round) < round) {
        touched[atomicAdd(&counters->touched, 1U)] = list[edge];
      }
    }
    if (lane() == 0) graph.degrees[pick.node] = 0;
  }
}

/// A warp for each touched node.
__global__ void compact_lists(GraphView graph, BoundsView bounds, const std::uint32_t* marks,
                              const Node* touched, const Counters* counters) {
  for (std::uint32_t index = grid_warp(); index < counters->touched; index += grid_warps()) {
    const Node node = touched[index];
    Node* list = graph.lists + graph.firsts[node];
    const NodeCount degree = graph.degrees[node];
    NodeCount kept = 0;
    for (NodeCount base = 0; base < degree; base += kLanes) {
      const bool has_edge = base + lane() < degree;
      const Node neighbour = has_edge ? list[base + lane()] : 0;
      const bool stays = has_edge && marks[neighbour] != kRemoved;
      // The vote needs every lane's read, so no write below can overtake one.
      const std::uint32_t keepers = __ballot_sync(kAllLanes, stays);
      if (stays) list[kept + count_below(keepers)] = neighbour;
      kept += count_of_lanes(keepers);
    }
    if (lane() != 0) continue;
    graph.degrees[node] = kept;
    bounds.passing[node] = kNoBound;
  }
}

}  // namespace optiperc::gpu

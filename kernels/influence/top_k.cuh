#pragma once

// The steps of picking a batch that lie between the device-wide sorts.

#include "common/device.cuh"

namespace optiperc::gpu {

__device__ inline Candidate rank_with(const GraphView& graph, Node node,
                                      std::uint32_t frontier_sum) {
  const NodeCount degree = graph.degrees[node];
  return {std::uint64_t{excess_of(degree)} * frontier_sum, degree, node};
}

/// The highest rank that each node can have, now or later.
__global__ void list_lasting_ranks(GraphView graph, BoundsView bounds, Candidate* list) {
  for (Node node = grid_thread(); node < graph.nodes; node += grid_threads()) {
    list[node] = rank_with(graph, node, bounds.lasting[node]);
  }
}

/// The highest rank that each listed node can have in this round.
__global__ void update_ranks(GraphView graph, BoundsView bounds, Candidate* list,
                             std::uint32_t count) {
  for (std::uint32_t index = grid_thread(); index < count; index += grid_threads()) {
    const Node node = list[index].node;
    list[index] = rank_with(graph, node, min(bounds.lasting[node], bounds.passing[node]));
  }
}

/// In a list that is sorted best first.
__device__ inline std::uint32_t count_above(const Candidate* list, std::uint32_t count,
                                            const Candidate& threshold) {
  std::uint32_t low = 0;
  while (low < count) {
    const std::uint32_t middle = low + (count - low) / 2;
    if (list[middle] > threshold) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

/// How many bounds beat the threshold in each of two sorted runs: [begin, split) and [split, end).
__global__ void count_contenders(const Candidate* list, std::uint32_t begin, std::uint32_t split,
                                 std::uint32_t end, const Candidate* threshold,
                                 Counters* counters) {
  if (grid_thread() == 0)
    counters->above_in_head = count_above(list + begin, split - begin, *threshold);
  if (grid_thread() == 1)
    counters->above_in_tail = count_above(list + split, end - split, *threshold);
}

}  // namespace optiperc::gpu

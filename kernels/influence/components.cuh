#pragma once

// Connected components by minimum labels, with hooking and pointer jumping (Shiloach and Vishkin
// 1982). A label only falls, and always names a node of the same component, so a thread may read
// one that another is changing.

#include "common/device.cuh"

namespace optiperc::gpu {

/// Hooks each tree under the lowest label beside it. Two sweeps at least halve the trees.
__global__ void hook_labels(GraphView graph, Node* labels, Counters* counters) {
  const auto label_of = [&](Node node) { return labels[node]; };
  const auto lower = [](Node first, Node second) { return min(first, second); };
  for (Node base = grid_thread() - lane(); base < graph.nodes; base += grid_threads()) {
    const Node node = base + lane();
    const Node lowest = reduce_neighbours(graph, node, graph.nodes, label_of, lower);
    if (node >= graph.nodes) continue;
    if (const Node own = labels[node]; lowest < own) {
      atomicMin(&labels[own], lowest);
      counters->changed = 1;
    }
  }
}

/// Makes every tree about 16 times shallower, and reports a change if one may still not be flat.
__global__ void jump_labels(NodeCount nodes, Node* labels, Counters* counters) {
  for (Node node = grid_thread(); node < nodes; node += grid_threads()) {
    Node label = labels[node];
    for (int jump = 0; jump < 16 && labels[label] != label; ++jump) label = labels[label];
    labels[node] = label;
    if (labels[label] != label) counters->changed = 1;
  }
}

/// `sizes` must start at zero. Lanes with one label add together, or all would queue at the giant.
__global__ void measure_components(NodeCount nodes, const Node* labels, NodeCount* sizes,
                                   Counters* counters) {
  NodeCount largest = 0;
  for (Node base = grid_thread() - lane(); base < nodes; base += grid_threads()) {
    const Node label = base + lane() < nodes ? labels[base + lane()] : nodes;
    const std::uint32_t alike = __match_any_sync(kAllLanes, label);
    if (label == nodes || lane() != first_of(alike)) continue;
    largest = max(largest, atomicAdd(&sizes[label], count_of_lanes(alike)) + count_of_lanes(alike));
  }
  largest =
      warp_reduce(largest, [](NodeCount first, NodeCount second) { return max(first, second); });
  if (lane() == 0) atomicMax(&counters->largest, largest);
}

}  // namespace optiperc::gpu

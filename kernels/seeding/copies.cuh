#pragma once

// The components of a percolated copy. A thread draws a run of edges and joins their ends in a
// shared forest, hanging the larger root under the smaller by compare-and-swap. The shape of the
// trees depends on timing, but their members do not.

#include "common/device.cuh"
#include "seeding/cascades/draws.hpp"

namespace optiperc::gpu {

/// Halves the path on its way. Only a root's entry is contested, and this never writes to one.
__device__ inline Node root_in_forest(Node* parents, Node node) {
  for (Node above = load_relaxed(parents[node]); above != node;) {
    const Node higher = load_relaxed(parents[above]);
    if (higher != above) store_relaxed(parents[node], higher);
    node = above;
    above = higher;
  }
  return node;
}

__global__ void clear_forest(Node* parents, NodeCount nodes) {
  for (Node node = grid_thread(); node < nodes; node += grid_threads()) parents[node] = node;
}

__global__ void join_open_edges(EdgeView edges, std::uint64_t key, Slice runs, Node* parents) {
  for (std::uint32_t run = runs.begin + grid_thread(); run < runs.end; run += grid_threads()) {
    edges.for_each_open(key, run, [&](Edge edge) {
      for (;;) {
        const Node first = root_in_forest(parents, edge.from);
        const Node second = root_in_forest(parents, edge.to);
        edge = {min(first, second), max(first, second)};
        if (first == second || atomicCAS(&parents[edge.to], edge.to, edge.from) == edge.to) return;
      }
    });
  }
}

}  // namespace optiperc::gpu

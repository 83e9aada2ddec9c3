#pragma once

// Breadth-first search from many sources at once, a bit for each (Then et al. 2014). A level's
// lists are cut into short segments, a thread for each, so one search fills the card and a hub is
// spread over many blocks. This file balances the load; what happens at a node is the caller's.
//
// A level is a `push`, which fills `arriving` and `reached`, and then a kernel that calls `settle`
// on each reached node. Their counters alternate, so each kernel can clear the next one's.

#include "common/device.cuh"

namespace optiperc::gpu {

using Mask = unsigned long long;
constexpr std::uint32_t kMaskBits = 64;
constexpr std::uint32_t kMostMaskWords = 8;
/// Two memory sectors of a list, and little imbalance between a warp's threads.
constexpr std::uint32_t kSegmentArcs = 16;

struct Segment {
  Node node;
  std::uint32_t offset;
};

struct WaveCounters {
  /// By the parity of the depth.
  std::uint32_t reached[2];
  std::uint32_t segments[2];
  std::uint32_t visited;
};

/// Between searches `seen`, `arriving` and `is_reached` are all zero.
struct WaveView {
  /// Each node has this many in each array of masks.
  std::uint32_t words;
  Mask* seen;
  Mask* arriving;
  /// The sources that reached the node at the last level that any did.
  Mask* fresh;
  std::uint32_t* is_reached;
  Node* reached;
  Node* visited;
  Segment* segments;
  WaveCounters* counters;

  [[nodiscard]] __device__ std::size_t masks_of(Node node) const {
    return std::size_t{node} * words;
  }
  /// For each thread of a kernel that settles a level: how many nodes it has.
  [[nodiscard]] __device__ std::uint32_t open_level(std::uint32_t depth) const {
    if (grid_thread() == 0) counters->reached[1 - depth % 2] = 0;
    return counters->reached[depth % 2];
  }
};

/// Level 0, from `count` distinct sources.
template <class SourceAt>
__global__ void plant_sources(WaveView wave, SourceAt source_at, std::uint32_t count) {
  if (grid_thread() == 0) *wave.counters = {{count, 0}, {0, 0}, 0};
  for (std::uint32_t index = grid_thread(); index < count; index += grid_threads()) {
    const Node node = source_at(index);
    wave.arriving[wave.masks_of(node) + index / kMaskBits] = Mask{1} << index % kMaskBits;
    wave.reached[index] = node;
  }
}

/// From the level before `depth`, along a slice of its segments.
__global__ void push_level(GraphView graph, WaveView wave, std::uint32_t depth, Slice slice) {
  const std::uint32_t end = min(slice.end, wave.counters->segments[1 - depth % 2]);
  if (grid_thread() == 0) wave.counters->segments[depth % 2] = 0;
  for (std::uint32_t index = slice.begin + grid_thread(); index < end; index += grid_threads()) {
    const Segment segment = wave.segments[index];
    const Mask* fresh = wave.fresh + wave.masks_of(segment.node);
    const Node* list = graph.lists + graph.firsts[segment.node] + segment.offset;
    const std::uint32_t arcs = min(kSegmentArcs, graph.degrees[segment.node] - segment.offset);
    OPTIPERC_COUNT_ARCS(arcs);
    for (std::uint32_t arc = 0; arc < arcs; ++arc) {
      const Node other = list[arc];
      bool has_news = false;
      for (std::uint32_t word = 0; word < wave.words; ++word) {
        if (fresh[word] == 0) continue;
        const Mask news = fresh[word] & ~wave.seen[wave.masks_of(other) + word];
        if (news != 0) atomicOr(&wave.arriving[wave.masks_of(other) + word], news);
        has_news = has_news || news != 0;
      }
      if (has_news && atomicExch(&wave.is_reached[other], 1U) == 0) {
        wave.reached[atomicAdd(&wave.counters->reached[depth % 2], 1U)] = other;
      }
    }
  }
}

/// Makes what arrived at the `index`-th reached node its `fresh` sources, and returns the node.
/// Unless the level `is_last`, its list joins the next push.
__device__ inline Node settle(const GraphView& graph, const WaveView& wave, std::uint32_t depth,
                              std::uint32_t index, bool is_last) {
  const Node node = wave.reached[index];
  Mask seen_before = 0;
  for (std::size_t word = wave.masks_of(node); word < wave.masks_of(node + 1); ++word) {
    seen_before |= wave.seen[word];
    wave.fresh[word] = wave.arriving[word];
    wave.seen[word] |= wave.arriving[word];
    wave.arriving[word] = 0;
  }
  wave.is_reached[node] = 0;
  if (seen_before == 0) wave.visited[atomicAdd(&wave.counters->visited, 1U)] = node;
  if (is_last) return node;
  const std::uint32_t count = (graph.degrees[node] + kSegmentArcs - 1) / kSegmentArcs;
  Segment* segments = wave.segments + atomicAdd(&wave.counters->segments[depth % 2], count);
  for (std::uint32_t part = 0; part < count; ++part) segments[part] = {node, part * kSegmentArcs};
  return node;
}

__global__ void forget_search(WaveView wave) {
  for (std::uint32_t index = grid_thread(); index < wave.counters->visited;
       index += grid_threads()) {
    for (std::uint32_t word = 0; word < wave.words; ++word) {
      wave.seen[wave.masks_of(wave.visited[index]) + word] = 0;
    }
  }
}

}  // namespace optiperc::gpu

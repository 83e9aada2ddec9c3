#pragma once

// Reverse-reachable sets. Their sizes span five orders of magnitude, so no thread or warp owns a
// set: all sets share one queue of (set, node) pairs and one hash table, and a thread takes a pair.
// The queue is also the answer, which `gather_sets` sorts by set.

#include "common/device.cuh"
#include "seeding/cascades/draws.hpp"

namespace optiperc::gpu {

/// After this many draws a thread puts the rest of its list back in the queue.
constexpr std::uint32_t kDrawsPerVisit = 32;
constexpr unsigned long long kNoPair = ~0ULL;
constexpr std::uint32_t kNoPlace = 0xffffffff;

struct SetVisit {
  std::uint32_t set;
  Node node;
  /// The first arc that is still undecided.
  std::uint32_t next;
  /// Its place in the set, or kNoPlace for the rest of a list.
  std::uint32_t place;
};

struct QueueState {
  /// The visits that the running launch works on.
  Slice wave;
  /// It may pass the capacity.
  std::uint32_t length;
  std::uint32_t has_overflowed;
};

struct SetsView {
  SampleRange range;
  /// The sample that is set 0.
  std::uint32_t first_sample;
  Node anchor;
  std::uint32_t capacity;
  SetVisit* queue;
  /// Twice the capacity.
  unsigned long long* pairs;
  QueueState* state;
  /// For each set.
  std::uint32_t* sizes;
  std::uint32_t* is_anchored;
};

__device__ inline void enqueue_visit(const SetsView& sets, const SetVisit& visit) {
  const std::uint32_t at = atomicAdd(&sets.state->length, 1U);
  if (at < sets.capacity) {
    sets.queue[at] = visit;
  } else {
    store_relaxed(sets.state->has_overflowed, 1);
  }
}

__device__ inline void add_to_set(const ReverseView& graph, const SetsView& sets, std::uint32_t set,
                                  Node node) {
  // The table is at most half full unless the queue overflows, so only then is a run this long.
  constexpr std::uint32_t kMostProbes = 1024;
  if (node == sets.anchor) return store_relaxed(sets.is_anchored[set], 1);
  const unsigned long long pair = static_cast<unsigned long long>(set) << 32 | node;
  const std::uint64_t slots = 2 * std::uint64_t{sets.capacity};
  std::uint64_t slot = (scramble(pair + 1) >> 33) * slots >> 31;
  for (std::uint32_t probe = 0; probe < kMostProbes; ++probe) {
    const unsigned long long held = atomicCAS(&sets.pairs[slot], kNoPair, pair);
    if (held == pair) return;
    if (held == kNoPair)
      return enqueue_visit(sets,
                           {set, node, graph.rows[node].first, atomicAdd(&sets.sizes[set], 1U)});
    slot = slot + 1 == slots ? 0 : slot + 1;
  }
  store_relaxed(sets.state->has_overflowed, 1);
}

__global__ void plant_roots(ReverseView graph, SetsView sets, std::uint32_t count) {
  for (std::uint32_t set = grid_thread(); set < count; set += grid_threads())
    add_to_set(graph, sets, set, sets.range.root(sets.first_sample + set, graph.nodes));
}

/// Moves the wave on to at most `most` of the visits that wait, so that the host need not.
__global__ void open_wave(QueueState* state, std::uint32_t most) {
  if (grid_thread() > 0) return;
  const std::uint32_t begin = state->wave.end;
  state->wave = {begin,
                 state->has_overflowed != 0 ? begin : begin + min(most, state->length - begin)};
}

__global__ void grow_sets(ReverseView graph, SetsView sets) {
  const Slice wave = sets.state->wave;
  for (std::uint32_t at = wave.begin + grid_thread(); at < wave.end; at += grid_threads()) {
    const SetVisit visit = sets.queue[at];
    if (load_relaxed(sets.state->has_overflowed) != 0) return;
    if (load_relaxed(sets.is_anchored[visit.set]) != 0) continue;
    const std::uint64_t key = sets.range.key(sets.first_sample + visit.set);
    ArcCursor cursor = graph.cursor_of(visit.node);
    cursor.next = visit.next;
    for (std::uint32_t draw = 0; draw < kDrawsPerVisit && !cursor.is_done(); ++draw) {
      if (const std::uint32_t arc = graph.draw(key, cursor); arc != kNoArc)
        add_to_set(graph, sets, visit.set, graph.tails[arc]);
    }
    if (!cursor.is_done()) enqueue_visit(sets, {visit.set, visit.node, cursor.next, kNoPlace});
  }
}

/// Leaves out the sets that met the anchor.
__global__ void gather_sets(SetsView sets, std::uint32_t length, const std::uint32_t* offsets,
                            Node* members) {
  for (std::uint32_t at = grid_thread(); at < length; at += grid_threads()) {
    const SetVisit visit = sets.queue[at];
    if (visit.place != kNoPlace && sets.is_anchored[visit.set] == 0)
      members[offsets[visit.set] + visit.place] = visit.node;
  }
}

}  // namespace optiperc::gpu

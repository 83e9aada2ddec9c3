#pragma once

// Picks a batch by thresholds. A few *leaders* with high bounds are scored first. The k-th best of
// them is a threshold, and every other node whose bound beats it is scored as a *contender*. Any
// leaders would give the right batch, so they are drawn from a pool that is seldom renewed.
//
// A step that follows a search does nothing while large balls are waiting for their scores.

#include "influence/ball.cuh"
#include "influence/rank_select.cuh"
#include "support/random.hpp"

namespace optiperc::gpu {

struct Pool {
  Candidate floor;
  std::uint32_t size;
};

/// The highest rank that a node can have in this round.
__device__ inline Candidate bound_of(const GraphView& graph, const BoundsView& bounds, Node node) {
  const NodeCount degree = graph.degrees[node];
  return {std::uint64_t{excess_of(degree)} * min(bounds.lasting[node], bounds.passing[node]),
          degree, node};
}

/// Sets the pool's floor to the `place`-th best bound among one node in every `stride`.
__global__ void __launch_bounds__(kMostLoneBlockThreads)
    choose_floor(GraphView graph, BoundsView bounds, std::uint32_t stride, std::uint32_t place,
                 Pool* pool) {
  const Candidate floor = RankSelect::find(place, graph.nodes / stride, [&](std::uint32_t index) {
    const std::uint32_t offset = __umulhi(static_cast<std::uint32_t>(scramble(index)), stride);
    return bound_of(graph, bounds, index * stride + offset);
  });
  if (threadIdx.x == 0) *pool = {floor, 0};
}

__global__ void fill_pool(GraphView graph, BoundsView bounds, Pool* pool, Node* members) {
  for (Node node = grid_thread(); node < graph.nodes; node += grid_threads()) {
    const Candidate bound = bound_of(graph, bounds, node);
    if (bound.degree > 0 && !(bound < pool->floor)) members[atomicAdd(&pool->size, 1U)] = node;
  }
}

/// Starts a round, and marks its leaders with `stamp`.
__global__ void __launch_bounds__(kMostLoneBlockThreads)
    list_leaders(GraphView graph, BallJobs jobs, const Pool* pool, const Node* members,
                 std::uint32_t count, std::uint32_t* marks, std::uint32_t stamp) {
  if (threadIdx.x == 0) *jobs.counters = {};
  __syncthreads();
  const auto rank_of = [&](std::uint32_t index) {
    return bound_of(graph, jobs.bounds, members[index]);
  };
  const Candidate least = RankSelect::find(count, pool->size, rank_of);
  for (std::uint32_t index = threadIdx.x; index < pool->size; index += blockDim.x) {
    const Candidate bound = rank_of(index);
    if (bound.degree == 0 || bound < least) continue;
    jobs.exact[atomicAdd(&jobs.counters->listed, 1U)] = bound;
    marks[bound.node] = stamp;
  }
}

/// For a block. The `batch`-th best score so far.
__device__ inline Candidate least_picked(const BallJobs& jobs, std::uint32_t batch) {
  return RankSelect::find(batch, jobs.counters->listed,
                          [&](std::uint32_t index) { return jobs.exact[index]; });
}

__global__ void __launch_bounds__(kMostLoneBlockThreads)
    choose_threshold(BallJobs jobs, std::uint32_t batch) {
  RoundCounters& counters = *jobs.counters;
  if (counters.overflowed > 0) return;
  const Candidate threshold = least_picked(jobs, batch);
  if (threadIdx.x != 0) return;
  counters.threshold = threshold;
  counters.pass = Pass::contenders;
  counters.earlier = counters.listed;
}

__global__ void list_contenders(GraphView graph, BallJobs jobs, const std::uint32_t* marks,
                                std::uint32_t stamp) {
  RoundCounters& counters = *jobs.counters;
  if (counters.pass != Pass::contenders) return;
  const Candidate threshold = counters.threshold;
  for (Node node = grid_thread(); node < graph.nodes; node += grid_threads()) {
    const Candidate bound = bound_of(graph, jobs.bounds, node);
    if (bound.degree > 0 && bound > threshold && marks[node] != stamp)
      jobs.exact[atomicAdd(&counters.listed, 1U)] = bound;
  }
}

/// Writes the best `batch`, in any order, unless there are more contenders than were `searched`.
__global__ void __launch_bounds__(kMostLoneBlockThreads)
    list_picks(BallJobs jobs, std::uint32_t searched, std::uint32_t batch, Candidate* picks) {
  RoundCounters& counters = *jobs.counters;
  if (counters.overflowed > 0 || counters.listed - counters.earlier > searched) return;
  const Candidate least = least_picked(jobs, batch);
  for (std::uint32_t index = threadIdx.x; index < counters.listed; index += blockDim.x) {
    if (!(jobs.exact[index] < least)) picks[atomicAdd(&counters.picked, 1U)] = jobs.exact[index];
  }
}

/// In place of a round's leaders: `count` nodes from `first`, whatever their bounds.
__global__ void list_range(BallJobs jobs, Node first, std::uint32_t count) {
  if (grid_thread() == 0) *jobs.counters = {{}, Pass::leaders, 0, count, 0, 0};
  for (std::uint32_t index = grid_thread(); index < count; index += grid_threads()) {
    jobs.exact[index] = {0, 0, first + index};
  }
}

}  // namespace optiperc::gpu

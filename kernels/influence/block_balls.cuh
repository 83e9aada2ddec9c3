#pragma once

// Exact Collective Influence for a ball of any size: a block for each source, with a bit and a
// queue entry for every node in global memory.

#include "influence/ball.cuh"

namespace optiperc::gpu {

/// Block b owns the b-th stretch of each array. The bits are all clear between searches.
struct BlockScratch {
  std::uint32_t* seen;
  std::uint32_t seen_words;
  Node* queues;
};

class BlockSearch {
 public:
  static constexpr std::uint32_t shared_words_for(std::uint32_t threads) {
    return 2 * threads + kLanes + 2;
  }

  __device__ BlockSearch(const GraphView& graph, const BlockScratch& scratch)
      : graph_(graph),
        seen_(scratch.seen + std::size_t{blockIdx.x} * scratch.seen_words),
        queue_(scratch.queues + std::size_t{blockIdx.x} * graph.nodes),
        edges_through_(shared_words),
        offsets_(edges_through_ + blockDim.x),
        warp_edges_(offsets_ + blockDim.x),
        queued_(warp_edges_ + kLanes),
        excess_(queued_ + 1) {}

  __device__ void run(Node centre, std::uint32_t radius, BallTally& tally) {
    if (threadIdx.x == 0) {
      *queued_ = 0;
      *excess_ = 0;
      visit(centre);
    }
    __syncthreads();
    std::uint32_t end = 1;
    std::uint32_t excess_before = 0;
    for (std::uint32_t begin = 0; tally.depth < radius && begin < end;) {
      std::uint32_t arcs = 0;
      for (std::uint32_t group = begin; group < end; group += blockDim.x)
        arcs += expand(group, end);
      // These stay as they are until the next `expand` has passed a barrier.
      const std::uint32_t queued = *queued_;
      const std::uint32_t excess = *excess_;
      tally.finish_level(end - begin, arcs, queued - end, excess - excess_before);
      begin = end;
      end = queued;
      excess_before = excess;
    }
    for (std::uint32_t index = threadIdx.x; index < end; index += blockDim.x) {
      seen_[queue_[index] / 32] = 0;
    }
    __syncthreads();
  }

 private:
  /// True if it is new.
  __device__ bool visit(Node node) {
    const std::uint32_t bit = 1U << (node % 32);
    if ((atomicOr(&seen_[node / 32], bit) & bit) != 0) return false;
    queue_[atomicAdd(queued_, 1U)] = node;
    return true;
  }

  /// Numbers the edges of a node for each thread, and returns how many there are.
  __device__ std::uint32_t number_edges(std::uint32_t index, std::uint32_t end) {
    const NodeCount degree = index < end ? graph_.degrees[queue_[index]] : 0;
    std::uint32_t through = warp_running_sum(degree);
    if (lane() == kLanes - 1) warp_edges_[threadIdx.x / kLanes] = through;
    __syncthreads();
    for (std::uint32_t warp = 0; warp < threadIdx.x / kLanes; ++warp) through += warp_edges_[warp];
    edges_through_[threadIdx.x] = through;
    offsets_[threadIdx.x] = (index < end ? graph_.firsts[queue_[index]] : 0) - (through - degree);
    __syncthreads();
    return edges_through_[blockDim.x - 1];
  }

  __device__ std::uint32_t expand(std::uint32_t group, std::uint32_t end) {
    const std::uint32_t edges = number_edges(group + threadIdx.x, end);
    std::uint32_t excess = 0;
    for (std::uint32_t base = threadIdx.x - lane(); base < edges; base += blockDim.x) {
      const std::uint32_t edge = base + lane();
      OPTIPERC_COUNT_LANE(edge < edges);
      if (edge >= edges) continue;
      std::uint32_t owner = 0;
      for (std::uint32_t step = blockDim.x / 2; step > 0; step /= 2) {
        if (edges_through_[owner + step - 1] <= edge) owner += step;
      }
      const Node node = graph_.lists[offsets_[owner] + edge];
      if (visit(node)) excess += graph_.degrees[node] - 1;
    }
    if (excess != 0) atomicAdd(excess_, excess);
    __syncthreads();
    return edges;
  }

  GraphView graph_;
  std::uint32_t* seen_;
  Node* queue_;
  // In shared memory.
  std::uint32_t* edges_through_;
  std::uint32_t* offsets_;
  std::uint32_t* warp_edges_;
  std::uint32_t* queued_;
  std::uint32_t* excess_;
};

/// Scores the overflowed sources from `begin` to `end`. The block's size is a power of two.
__global__ void search_balls_by_block(GraphView graph, BallJobs jobs, std::uint32_t begin,
                                      std::uint32_t end, BlockScratch scratch) {
  BlockSearch search(graph, scratch);
  for (std::uint32_t index = begin + blockIdx.x; index < end; index += gridDim.x) {
    const std::uint32_t job = jobs.overflowed[index];
    const Node node = jobs.sources[job].node;
    BallTally tally{graph.degrees[node] - 1};
    search.run(node, jobs.radius, tally);
    if (threadIdx.x == 0) tally.record(jobs, job, node, graph.degrees[node]);
  }
}

}  // namespace optiperc::gpu

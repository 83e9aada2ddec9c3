#pragma once

// What a ball search works on and keeps track of, whichever team of threads runs it.

#include "common/device.cuh"

namespace optiperc::gpu {

struct BallJobs {
  /// Only their nodes are read.
  const Candidate* sources;
  /// The exact rank of each source, at the same index.
  Candidate* exact;
  /// A search lowers them.
  BoundsView bounds;
  /// Indices of the sources that did not fit in a warp's table.
  std::uint32_t* overflowed;
  std::uint32_t radius;
};

/// The same in every thread of the team.
struct BallTally {
  std::uint32_t frontier_sum;
  /// Over depths 2 to the last but one: what removals could push out to the frontier.
  std::uint32_t inner_sum = 0;
  std::uint32_t depth = 0;
  bool met_cycle = false;

  /// After `arcs` edges from `parents` nodes found `found` new ones with this much excess.
  __device__ void finish_level(std::uint32_t parents, std::uint32_t arcs, std::uint32_t found,
                               std::uint32_t excess) {
    met_cycle = met_cycle || found + (depth == 0 ? 0 : parents) != arcs;
    if (depth >= 2) inner_sum += frontier_sum;
    frontier_sum = excess;
    ++depth;
  }

  /// For one thread of the team to call.
  __device__ void record(const BallJobs& jobs, std::uint32_t job, Node node,
                         NodeCount degree) const {
    jobs.exact[job] = {std::uint64_t{excess_of(degree)} * frontier_sum, degree, node};
    const std::uint32_t lasting = frontier_sum + (met_cycle ? inner_sum : 0);
    if (lasting < jobs.bounds.lasting[node]) jobs.bounds.lasting[node] = lasting;
    if (jobs.radius == 3) jobs.bounds.passing[node] = frontier_sum;
  }
};

}  // namespace optiperc::gpu

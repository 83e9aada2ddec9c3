#pragma once

// A sweep updates the nodes in turn, each seeing what its lower neighbours have just sent. Level
// scheduling (Anderson and Saad 1989) keeps that: a node's level is above those of its lower
// neighbours, so the nodes of one level share no edge and can be updated together.

#include "common/device.cuh"
#include "ranking/beliefs.hpp"

namespace optiperc::gpu {

struct SweepView {
  TwoCore::Arc* arcs;
  /// Level after level.
  const TwoCore::Row* members;
  double reward;
  double* odds;
  /// Where each level starts, and the last one ends.
  const std::uint32_t* starts;
};

/// A thread for each node. More than one level needs a launch of a single block.
__global__ void sweep_levels(SweepView view, Slice levels) {
  for (std::uint32_t level = levels.begin; level < levels.end; ++level) {
    for (std::uint32_t index = view.starts[level] + grid_thread(); index < view.starts[level + 1];
         index += grid_threads()) {
      view.odds[index] =
          update_beliefs(view.arcs, view.members[index], view.reward, [](const TwoCore::Arc*) {});
    }
    if (level + 1 < levels.end) __syncthreads();
  }
}

}  // namespace optiperc::gpu

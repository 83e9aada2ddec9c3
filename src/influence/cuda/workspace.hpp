#pragma once

#include <array>
#include <cstdint>

#include "gpu/cuda/runtime.hpp"
#include "influence/candidate.hpp"

namespace optiperc::gpu {

/// All the device memory of a run, allocated once, with the graph copied in.
struct Workspace {
  Workspace(const Graph& graph, const Device& device);

  DeviceArray<std::uint32_t> firsts;
  DeviceArray<NodeCount> degrees;
  DeviceArray<Node> lists;
  DeviceArray<std::uint32_t> marks;
  DeviceArray<std::uint32_t> lasting_bounds;
  DeviceArray<std::uint32_t> passing_bounds;
  DeviceArray<Candidate> ranked;
  DeviceArray<Candidate> exact;
  /// A word for each node, for whichever step is running.
  std::array<DeviceArray<std::uint32_t>, 2> spare;
  DeviceArray<std::byte> library_scratch;
  std::size_t library_bytes = 0;

  /// For the balls that a block searches: as many blocks as can run at once and as memory allows.
  std::uint32_t scratch_blocks = 0;
  std::uint32_t seen_words = 0;
  DeviceArray<std::uint32_t> seen;
  DeviceArray<Node> queues;
};

}  // namespace optiperc::gpu

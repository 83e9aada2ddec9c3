#pragma once

#include <cstdint>

namespace optiperc {

/// What a CUDA backend has done so far.
struct GpuCounts {
  std::uint64_t searches = 0;
  std::uint64_t overflows = 0;
  std::uint64_t component_sweeps = 0;
};

/// None of these changes a result. Tests shrink them to force the rare paths.
struct GpuSettings {
  unsigned device = 0;
  /// With 4 warps a block, these let a multiprocessor of sm_86 hold half its warps or more.
  std::uint32_t table_slots = 768;
  std::uint32_t queue_length = 192;
  /// A multiple of 32.
  std::uint32_t warp_kernel_threads = 128;
  /// A power of two from 32.
  std::uint32_t block_kernel_threads = 256;
  /// Bounds are recomputed each time one part in this many of the nodes has gone.
  std::uint32_t refreshes = 256;
  /// Sources in one launch, so that none runs long enough to trip a display's watchdog.
  std::uint32_t sources_per_launch = 1U << 18;
  GpuCounts* counts = nullptr;
};

}  // namespace optiperc

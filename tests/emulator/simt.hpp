#pragma once

// A strict CPU emulator of a CUDA device. A block's threads are fibers that run in a seeded random
// order and wait for each other only where the kernel says so. Misuse ends the process.

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "support/random.hpp"

namespace simt {

constexpr std::size_t kMostSharedBytes = 48 << 10;

struct Machine {
  optiperc::Random random{1};
  std::size_t memory_bytes = std::size_t{1} << 30;
  /// If positive, the call that brings it to zero returns an error.
  std::int64_t calls_until_failure = 0;
  /// Barriers on this source line do nothing, as if taken out of the kernel.
  int ignored_line = 0;

  std::uint64_t allocations = 0;
  std::uint64_t bytes_copied = 0;
  std::uint64_t expansion_lanes = 0;
  std::uint64_t busy_expansion_lanes = 0;
};
inline Machine machine;

[[noreturn]] void fault(std::string_view what);
inline bool call_fails() { return --machine.calls_until_failure == 0; }
void fill_with_garbage(void* start, std::size_t bytes);

void run_grid(unsigned blocks, unsigned threads, std::size_t shared_bytes,
              const std::function<void()>& kernel);

// For kernels.
using LaneValues = std::array<std::uint64_t, 32>;
/// Waits for the lanes of `mask`, and returns what each brought.
const LaneValues& exchange(unsigned mask, std::uint64_t value, int line);
void block_barrier(int line);
void before_atomic(const void* word);

inline void count_lane(bool is_busy) {
  ++machine.expansion_lanes;
  machine.busy_expansion_lanes += is_busy ? 1 : 0;
}

/// Device memory can be touched only while one of these lives.
class DeviceAccess {
 public:
  DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
  ~DeviceAccess();
};

/// Whether the bytes lie within one allocation.
bool is_device_range(const void* begin, std::size_t bytes);
void require_device_range(const void* begin, std::size_t bytes);

}  // namespace simt

namespace optiperc::emulated_gpu {
/// The kernels' `extern __shared__` array.
extern std::uint32_t shared_words[simt::kMostSharedBytes / sizeof(std::uint32_t)];
}  // namespace optiperc::emulated_gpu

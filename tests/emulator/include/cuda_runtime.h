#pragma once

// Stands in for CUDA's header of this name, with just what the kernels and the driver use. The
// names are CUDA's.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <tuple>

#include "emulator/simt.hpp"

#define __global__ inline
#define __device__
#define __shared__
#define CUDART_VERSION 13000
#define OPTIPERC_COUNT_LANE(is_busy) ::simt::count_lane(is_busy)

namespace simt::cuda {

struct dim3 {
  explicit dim3(unsigned width = 1) : x(width) {}
  unsigned x;
};
inline dim3 threadIdx;
inline dim3 blockIdx;
inline dim3 blockDim;
inline dim3 gridDim;

enum cudaError_t {
  cudaSuccess,
  cudaErrorInvalidValue,
  cudaErrorMemoryAllocation,
  cudaErrorInsufficientDriver,
  cudaErrorNoDevice,
  cudaErrorLaunchFailure,
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };

struct cudaDeviceProp {
  const char* name;
  int multiProcessorCount;
};
struct cudaLaunchConfig_t {
  dim3 gridDim = dim3(0);
  dim3 blockDim = dim3(0);
  std::size_t dynamicSmemBytes = 0;
};

cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total);
cudaError_t cudaMalloc(void** block, std::size_t bytes);
cudaError_t cudaFree(void* block);
cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind);
cudaError_t cudaMemsetAsync(void* block, int byte, std::size_t bytes);
cudaError_t cudaDeviceSynchronize();
inline cudaError_t cudaGetLastError() { return cudaSuccess; }
const char* cudaGetErrorString(cudaError_t status);

template <class... Parameters, class... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, void (*kernel)(Parameters...),
                               Arguments&&... arguments) {
  static_assert((std::is_trivially_copyable_v<Parameters> && ...) &&
                sizeof(std::tuple<Parameters...>) <= 4096);
  if (call_fails()) return cudaErrorLaunchFailure;
  const std::tuple<Parameters...> copies(arguments...);
  run_grid(config->gridDim.x, config->blockDim.x, config->dynamicSmemBytes,
           [&] { std::apply(kernel, copies); });
  return cudaSuccess;
}

using std::max;
using std::min;
inline int __popc(unsigned bits) { return std::popcount(bits); }
inline int __ffs(int bits) { return __builtin_ffs(bits); }
inline unsigned __umulhi(unsigned first, unsigned second) {
  return static_cast<unsigned>(std::uint64_t{first} * second >> 32);
}

inline void __syncthreads(int line = __builtin_LINE()) { block_barrier(line); }
inline void __syncwarp(unsigned mask = ~0U, int line = __builtin_LINE()) {
  exchange(mask, 0, line);
}

inline unsigned __match_any_sync(unsigned mask, std::uint64_t value, int line = __builtin_LINE()) {
  const LaneValues& values = exchange(mask, value, line);
  unsigned lanes = 0;
  for (unsigned lane = 0; lane < 32; ++lane) lanes |= (values[lane] == value ? 1U : 0U) << lane;
  return lanes & mask;
}

inline unsigned __ballot_sync(unsigned mask, bool vote, int line = __builtin_LINE()) {
  const unsigned alike = __match_any_sync(mask, vote ? 1 : 0, line);
  return vote ? alike : mask & ~alike;
}

template <class Value>
Value __shfl_sync(unsigned mask, Value value, int source, int line = __builtin_LINE()) {
  const unsigned lane = static_cast<unsigned>(source) % 32;
  if ((mask >> lane & 1) == 0) fault("wrong warp mask: a shuffle reads a lane outside it");
  return static_cast<Value>(exchange(mask, static_cast<std::uint64_t>(value), line)[lane]);
}

template <class Value>
Value __shfl_up_sync(unsigned mask, Value value, unsigned step, int line = __builtin_LINE()) {
  const unsigned lane = threadIdx.x % 32;
  return __shfl_sync(mask, value, static_cast<int>(lane >= step ? lane - step : lane), line);
}

template <class Value>
Value __shfl_xor_sync(unsigned mask, Value value, int flip, int line = __builtin_LINE()) {
  return __shfl_sync(mask, value, static_cast<int>(threadIdx.x % 32) ^ flip, line);
}

template <class Update>
unsigned atomically(unsigned* word, const Update& update) {
  before_atomic(word);
  const unsigned before = *word;
  *word = update(before);
  return before;
}
inline unsigned atomicAdd(unsigned* word, unsigned value) {
  return atomically(word, [&](unsigned old) { return old + value; });
}
inline unsigned atomicOr(unsigned* word, unsigned value) {
  return atomically(word, [&](unsigned old) { return old | value; });
}
inline unsigned atomicMin(unsigned* word, unsigned value) {
  return atomically(word, [&](unsigned old) { return std::min(old, value); });
}
inline unsigned atomicMax(unsigned* word, unsigned value) {
  return atomically(word, [&](unsigned old) { return std::max(old, value); });
}
inline unsigned atomicCAS(unsigned* word, unsigned expected, unsigned value) {
  return atomically(word, [&](unsigned old) { return old == expected ? value : old; });
}

}  // namespace simt::cuda

using namespace simt::cuda;

// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

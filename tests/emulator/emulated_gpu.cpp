#include "emulator/emulated_gpu.hpp"

#include <numeric>

#define gpu emulated_gpu
#include "gpu/cuda/runtime.cpp"
#include "influence/cuda/cuda_backend.cu"
#include "influence/cuda/workspace.cpp"
#undef gpu

// In place of primitives.cu, with CUB's rules on scratch memory.
namespace optiperc::emulated_gpu {
namespace {

template <class Work>
cudaError_t with_scratch(void* scratch, std::size_t& scratch_bytes, std::size_t needed,
                         const Work& work) {
  if (scratch == nullptr) {
    scratch_bytes = needed;
    return cudaSuccess;
  }
  if (scratch_bytes < needed) return cudaErrorInvalidValue;
  if (simt::call_fails()) return cudaErrorLaunchFailure;
  simt::require_device_range(scratch, scratch_bytes);
  const simt::DeviceAccess access;
  work();
  return cudaSuccess;
}

}  // namespace

cudaError_t sort_best_first(void* scratch, std::size_t& scratch_bytes, Candidate* list,
                            std::uint32_t count) {
  return with_scratch(scratch, scratch_bytes, count * sizeof(Candidate), [&] {
    simt::require_device_range(list, count * sizeof(Candidate));
    std::sort(list, list + count, BestFirst());
  });
}

cudaError_t copy_if_linked(void* scratch, std::size_t& scratch_bytes, const Candidate* from,
                           Candidate* to, std::uint32_t* copied, std::uint32_t count) {
  return with_scratch(scratch, scratch_bytes, count / 64, [&] {
    simt::require_device_range(from, count * sizeof(Candidate));
    simt::require_device_range(to, count * sizeof(Candidate));
    simt::require_device_range(copied, sizeof *copied);
    *copied = static_cast<std::uint32_t>(std::copy_if(from, from + count, to, HasEdge()) - to);
  });
}

void fill_ascending(std::uint32_t* values, std::uint32_t count) {
  simt::require_device_range(values, count * sizeof *values);
  const simt::DeviceAccess access;
  std::iota(values, values + count, 0);
}

void fill_with(std::uint32_t* values, std::uint32_t count, std::uint32_t value) {
  simt::require_device_range(values, count * sizeof *values);
  const simt::DeviceAccess access;
  std::fill_n(values, count, value);
}

}  // namespace optiperc::emulated_gpu

#include "gpu/cuda/runtime.hpp"

#include <fmt/core.h>

#include "gpu/gpu.hpp"
#include "optiperc/error.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

namespace optiperc::gpu {
namespace {

cudaDeviceProp properties_of(unsigned device) {
  int count = 0;
  // With no driver this is an error, not a count of zero.
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaErrorInsufficientDriver) {
    throw Error(fmt::format("no NVIDIA driver for CUDA {} was found", CUDART_VERSION / 1000));
  }
  if (status == cudaErrorNoDevice) throw Error("no NVIDIA GPU was found");
  check(status, "looking for a GPU");
  if (device >= static_cast<unsigned>(count)) {
    throw Error(fmt::format("there is no device {}: this machine has {}, counted from 0", device,
                            count_of(static_cast<std::size_t>(count), "GPU")));
  }
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, static_cast<int>(device)), "asking about the GPU");
  return properties;
}

}  // namespace

void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // or CUB would report it again in a later run
  throw Error(fmt::format("CUDA failed while {}: {}", doing, cudaGetErrorString(status)));
}

std::string device_name(unsigned device) { return properties_of(device).name; }

Device use_device(unsigned device) {
  Device found{static_cast<std::uint32_t>(properties_of(device).multiProcessorCount), 0};
  std::size_t total_bytes = 0;
  check(cudaSetDevice(static_cast<int>(device)), "opening the GPU");
  check(cudaMemGetInfo(&found.free_bytes, &total_bytes), "asking for free memory");
  return found;
}

void require_device_memory(const Device& device, std::size_t bytes) {
  if (bytes <= device.free_bytes) return;
  throw Error(fmt::format("the graph needs {} bytes ({}) of GPU memory, and {} ({}) are free",
                          bytes, format_bytes(bytes), device.free_bytes,
                          format_bytes(device.free_bytes)));
}

}  // namespace optiperc::gpu

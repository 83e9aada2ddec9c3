#pragma once

// The CUDA runtime with every status checked. All work goes to the default stream, in order.

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace optiperc::gpu {

/// Throws Error unless `status` is success.
void check(cudaError_t status, const char* doing);

struct Device {
  std::uint32_t multiprocessors;
  std::size_t free_bytes;
};

/// Makes it this thread's device.
Device use_device(unsigned device);
/// Throws Error with both numbers if `bytes` do not fit.
void require_device_memory(const Device& device, std::size_t bytes);

template <class Item>
class DeviceArray {
 public:
  DeviceArray() = default;
  explicit DeviceArray(std::size_t count) {
    void* block = nullptr;
    if (count > 0) check(cudaMalloc(&block, count * sizeof(Item)), "allocating");
    items_.reset(static_cast<Item*>(block));
  }

  [[nodiscard]] Item* get() const { return items_.get(); }

  void upload(std::span<const Item> items) {
    if (items.empty()) return;
    check(cudaMemcpy(get(), items.data(), items.size_bytes(), cudaMemcpyHostToDevice),
          "copying in");
  }

  /// Waits for all earlier work, so a kernel's failure shows here.
  void download(std::span<Item> items) const {
    if (items.empty()) return;
    check(cudaMemcpy(items.data(), get(), items.size_bytes(), cudaMemcpyDeviceToHost),
          "running kernels or copying out");
  }

  void zero(std::size_t count) {
    if (count > 0) check(cudaMemsetAsync(get(), 0, count * sizeof(Item)), "clearing");
  }

 private:
  struct Free {
    // This fails only after another call has, and that one is reported.
    void operator()(Item* items) const { static_cast<void>(cudaFree(items)); }
  };
  std::unique_ptr<Item, Free> items_;
};

struct Shape {
  std::uint32_t blocks;
  std::uint32_t threads;
  std::size_t shared_bytes = 0;
};

/// Does nothing for no blocks, which the hardware would refuse.
template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), const Shape& shape, const Arguments&... arguments) {
  if (shape.blocks == 0) return;
  cudaLaunchConfig_t config{};
  config.gridDim = dim3(shape.blocks);
  config.blockDim = dim3(shape.threads);
  config.dynamicSmemBytes = shape.shared_bytes;
  check(cudaLaunchKernelEx(&config, kernel, arguments...), "launching a kernel");
}

}  // namespace optiperc::gpu

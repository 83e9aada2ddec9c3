#pragma once

// What the emulator's own tests share: a stream with some memory, and a fresh machine for each.

#include <cuda_runtime.h>
#include <gtest/gtest.h>

#include <vector>

namespace simt::test {

using Words = std::vector<unsigned>;
using Kernel = void (*)(unsigned*);

constexpr std::size_t kRigWords = 256;
constexpr std::size_t kRigBytes = kRigWords * sizeof(unsigned);
/// Enough that an outcome which a seed has one chance in four to show will show.
constexpr std::uint64_t kSeeds = 40;

inline void expect_success(cudaError_t status) { EXPECT_EQ(status, cudaSuccess); }
inline unsigned* shared_words() { return static_cast<unsigned*>(dynamic_shared_memory()); }
inline void idle(unsigned* /*out*/) {}

/// A stream, with kRigWords of device memory and as many of pinned memory.
struct Rig {
  Rig() {
    void* block = nullptr;
    expect_success(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    expect_success(cudaMalloc(&block, kRigBytes));
    device = static_cast<unsigned*>(block);
    expect_success(cudaMallocHost(&block, kRigBytes));
    pinned = static_cast<unsigned*>(block);
  }
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;
  ~Rig() {
    cudaFree(device);
    cudaFreeHost(pinned);
    cudaStreamDestroy(stream);
  }

  void launch(Kernel kernel, unsigned* memory, unsigned blocks = 1, unsigned threads = 1,
              std::size_t shared_bytes = 0) const {
    const cudaLaunchConfig_t config{dim3(blocks), dim3(threads), shared_bytes, stream};
    expect_success(cudaLaunchKernelEx(&config, kernel, memory));
  }
  void fill(int byte) const { expect_success(cudaMemsetAsync(device, byte, kRigBytes, stream)); }
  void wait() const { expect_success(cudaStreamSynchronize(stream)); }
  void upload(const unsigned* from) const {
    expect_success(cudaMemcpyAsync(device, from, kRigBytes, cudaMemcpyHostToDevice, stream));
  }
  void download(unsigned* to) const {
    expect_success(cudaMemcpyAsync(to, device, kRigBytes, cudaMemcpyDeviceToHost, stream));
  }
  [[nodiscard]] Words words() const {
    Words pageable(kRigWords);
    download(pageable.data());
    return pageable;
  }

  cudaStream_t stream = nullptr;
  unsigned* device = nullptr;
  unsigned* pinned = nullptr;
};

/// Runs a kernel on zeroed device memory, and returns that.
inline Words after(Kernel kernel, unsigned blocks = 1, unsigned threads = 64,
                   std::size_t shared_bytes = 256) {
  const Rig rig;
  rig.fill(0);
  rig.launch(kernel, rig.device, blocks, threads, shared_bytes);
  return rig.words();
}

/// The values that `outcome` takes over the seeds.
template <class Outcome>
std::set<unsigned> outcomes(const Outcome& outcome) {
  std::set<unsigned> seen;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    machine.random = optiperc::Random(seed);
    seen.insert(outcome());
  }
  return seen;
}

class FreshMachine : public testing::Test {
 protected:
  void SetUp() override { reset(); }
  void TearDown() override { reset(); }

 private:
  static void reset() {
    machine = {};
    cudaSetDevice(0);
    cudaGetLastError();
    machine = {};
  }
};

}  // namespace simt::test

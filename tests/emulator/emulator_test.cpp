// Shows that the emulator catches each mistake that it promises to.

#include <cuda_runtime.h>
#include <gtest/gtest.h>

#include <set>
#include <vector>

namespace simt {
namespace {

using optiperc::emulated_gpu::shared_words;
using Words = std::vector<unsigned>;

/// Runs a kernel on 256 fresh words of device memory, and returns them.
Words after(void (*kernel)(unsigned*), unsigned blocks = 1, unsigned threads = 64,
            std::size_t shared_bytes = 256) {
  Words words(256);
  void* memory = nullptr;
  EXPECT_EQ(cudaMalloc(&memory, 1024), cudaSuccess);
  const cudaLaunchConfig_t config{dim3(blocks), dim3(threads), shared_bytes};
  EXPECT_EQ(cudaLaunchKernelEx(&config, kernel, static_cast<unsigned*>(memory)), cudaSuccess);
  EXPECT_EQ(cudaMemcpy(words.data(), memory, 1024, cudaMemcpyDeviceToHost), cudaSuccess);
  EXPECT_EQ(cudaFree(memory), cudaSuccess);
  return words;
}

void idle(unsigned* /*out*/) {}

constexpr int kReversingBarrier = __LINE__ + 3;
void reverse(unsigned* out) {
  shared_words[threadIdx.x] = threadIdx.x;
  __syncthreads();
  out[threadIdx.x] = shared_words[63 - threadIdx.x];
}

bool reverses() {
  const Words words = after(reverse);
  for (unsigned index = 0; index < 64; ++index) {
    if (words[index] != 63 - index) return false;
  }
  return true;
}

}  // namespace

TEST(Emulator, RunsVotesAndShuffles) {
  const Words words = after([](unsigned* out) {
    const unsigned id = threadIdx.x;
    out[id] = __ballot_sync(~0U, id % 4 == 0);
    out[64 + id] = __shfl_up_sync(~0U, id, 2) + 100 * __shfl_xor_sync(~0U, id, 1);
    out[128 + id] = __match_any_sync(~0U, id / 8);
    out[192 + id] = __shfl_sync(id % 32 < 16 ? 0xffffU : 0xffff0000U, id, id % 32 < 16 ? 3 : 20);
  });
  EXPECT_EQ(words[5], 0x11111111U);
  EXPECT_EQ(words[64 + 33], 33U + 3200);
  EXPECT_EQ(words[64 + 40], 38U + 4100);
  EXPECT_EQ(words[128 + 9], 0xff00U);
  EXPECT_EQ(words[192 + 2] + 100 * words[192 + 63], 3U + 5200);
}

TEST(Emulator, OrdersThreadsAndBlocksByItsSeed) {
  const auto arrivals = [](std::uint64_t seed, unsigned blocks, unsigned threads) {
    static unsigned clock;
    clock = 0;
    machine.random = optiperc::Random(seed);
    Words words =
        after([](unsigned* out) { out[blockIdx.x + threadIdx.x] = clock++; }, blocks, threads);
    words.resize(32);
    return words;
  };
  EXPECT_EQ(arrivals(1, 1, 32), arrivals(1, 1, 32));
  EXPECT_NE(arrivals(1, 1, 32), arrivals(2, 1, 32));
  EXPECT_NE(arrivals(1, 32, 1), arrivals(2, 32, 1));
}

TEST(Emulator, FillsFreshMemoryWithGarbage) {
  const auto distinct = [](const Words& words) {
    return std::set(words.begin(), words.end()).size();
  };
  EXPECT_GT(distinct(after(idle)), 250U);
  const auto read_then_zero = [](unsigned* out) {
    out[blockIdx.x] = std::exchange(shared_words[0], 0);
  };
  EXPECT_GT(distinct(after(read_then_zero, 256, 1)), 250U);
}

TEST(Emulator, ExposesAMissingBarrier) {
  EXPECT_TRUE(reverses());
  machine.ignored_line = kReversingBarrier;
  EXPECT_FALSE(reverses());
  machine = {};
}

TEST(EmulatorDeathTest, CatchesADivergentBarrier) {
  const auto skipped = [](unsigned*) {
    if (threadIdx.x != 7) __syncthreads();
  };
  const auto split = [](unsigned*) { __syncthreads(threadIdx.x < 32 ? 1 : 2); };
  EXPECT_DEATH(after(skipped), "divergent barrier");
  EXPECT_DEATH(after(split), "divergent barrier");
}

TEST(EmulatorDeathTest, CatchesAWrongWarpMask) {
  const auto too_wide = [](unsigned*) {
    if (threadIdx.x % 2 == 0) __ballot_sync(~0U, true);
  };
  EXPECT_DEATH(after(too_wide), "wrong warp mask");
  EXPECT_DEATH(after([](unsigned*) { __syncwarp(1); }), "wrong warp mask");
  EXPECT_DEATH(after([](unsigned*) { __shfl_sync(1, 0U, 5); }, 1, 1), "wrong warp mask");
}

TEST(EmulatorDeathTest, CatchesALaunchBeyondTheLimits) {
  EXPECT_DEATH(after(idle, 0), "beyond the limits");
  EXPECT_DEATH(after(idle, 1U << 31), "beyond the limits");
  EXPECT_DEATH(after(idle, 1, 1025), "beyond the limits");
  EXPECT_DEATH(after(idle, 1, 32, kMostSharedBytes + 1), "beyond the limits");
}

TEST(EmulatorDeathTest, KeepsHostAndDeviceMemoryApart) {
  void* memory = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, 4), cudaSuccess);
  static unsigned on_host = 0;
  EXPECT_DEATH(on_host = *static_cast<volatile unsigned*>(memory), "host touched device memory");
  EXPECT_DEATH(cudaMemcpy(&on_host, memory, 4, cudaMemcpyHostToDevice), "outside device memory");
  EXPECT_DEATH(cudaMemsetAsync(memory, 0, 5), "outside device memory");
  EXPECT_DEATH(after([](unsigned*) { atomicAdd(&on_host, 1); }), "outside device memory");
  EXPECT_EQ(cudaFree(memory), cudaSuccess);
}

#ifdef __SANITIZE_ADDRESS__
TEST(EmulatorDeathTest, CatchesAnOverrunUnderAddressSanitizer) {
  EXPECT_DEATH(after([](unsigned* out) { out[256] = 0; }), "AddressSanitizer");
  EXPECT_DEATH(after([](unsigned*) { shared_words[threadIdx.x + 1] = 0; }), "AddressSanitizer");
}
#endif

}  // namespace simt

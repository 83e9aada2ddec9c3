// Shows that each kind of race is reported, and that its mended form is not.

#include <cuda/atomic>

#include "emulator/test_rig.hpp"

namespace simt::test {
namespace {

using RaceDeathTest = FreshMachine;

void count_atomically(unsigned* out) { atomicAdd(out, 1); }

}  // namespace

TEST_F(RaceDeathTest, StreamsAreOrderedOnlyByAWaitBeforeTheLaterWorkIsQueued) {
  const Rig first;
  const Rig second;
  first.fill(0);
  EXPECT_DEATH((second.launch(count_atomically, first.device), first.wait(), second.wait()),
               "race between streams");
  first.wait();
  second.launch(count_atomically, first.device);
  first.launch(count_atomically, first.device);
  second.wait();
  EXPECT_EQ(first.words()[0], 2U);
}

TEST_F(RaceDeathTest, APageableUploadIsNotYetVisibleToOtherStreams) {
  const Rig first;
  const Rig second;
  first.upload(Words(kRigWords).data());
  EXPECT_DEATH((second.launch(count_atomically, first.device), second.wait()),
               "race between streams");
}

#ifdef OPTIPERC_SEES_PLAIN_ACCESSES
namespace {

using Relaxed = ::cuda::atomic_ref<unsigned, ::cuda::thread_scope_device>;

/// Each thread reads what thread `threadIdx.x ^ Flip` wrote before `Between`.
template <unsigned Flip, void (*Between)()>
void swap_through_shared(unsigned* out) {
  shared_words()[threadIdx.x] = threadIdx.x;
  Between();
  out[threadIdx.x] = shared_words()[threadIdx.x ^ Flip];
}
void by_vote() { __ballot_sync(~0U, true); }
void by_shuffle() { __shfl_sync(~0U, 0, 0); }
void by_half_warp() { __syncwarp(threadIdx.x % 32 < 16 ? 0xffffU : 0xffff0000U); }
void by_pairs_then_halves() {
  __syncwarp(0x10001U << threadIdx.x % 16);
  by_half_warp();
}
void by_warp() { __syncwarp(); }
void by_block() { __syncthreads(); }

/// All read a word, then one writes it.
template <void (*Between)()>
void overwrite_after_reads(unsigned* out) {
  out[1 + blockIdx.x * blockDim.x + threadIdx.x] = out[0];
  Between();
  if (blockIdx.x + threadIdx.x == 0) out[0] = 1;
}

}  // namespace

TEST_F(RaceDeathTest, AVoteOrAShuffleIsNoBarrier) {
  EXPECT_DEATH(after(swap_through_shared<1, by_vote>), "race between lanes on shared memory");
  EXPECT_DEATH(after(swap_through_shared<1, by_shuffle>), "race between lanes on shared memory");
  EXPECT_EQ(after(swap_through_shared<1, by_warp>)[4], 5U);
}

TEST_F(RaceDeathTest, AWarpBarrierOrdersOnlyTheLanesThatItLinks) {
  EXPECT_DEATH(after(swap_through_shared<32, by_warp>), "race between warps");
  EXPECT_DEATH(after(swap_through_shared<17, by_half_warp>), "race between lanes");
  EXPECT_EQ(after(swap_through_shared<32, by_block>, 1)[4], 36U);
  EXPECT_EQ(after(swap_through_shared<1, by_half_warp>)[4], 5U);
  EXPECT_EQ(after(swap_through_shared<17, by_pairs_then_halves>)[4], 21U);
}

TEST_F(RaceDeathTest, AWriteMustFollowEveryRead) {
  EXPECT_DEATH(after(overwrite_after_reads<by_vote>, 1, 32), "race between lanes");
  EXPECT_DEATH(after(overwrite_after_reads<by_warp>, 1, 64), "race between warps");
  EXPECT_DEATH(after(overwrite_after_reads<by_block>, 2, 64), "race between blocks");
  EXPECT_EQ(after(overwrite_after_reads<by_warp>, 1, 32)[0], 1U);
  EXPECT_EQ(after(overwrite_after_reads<by_block>, 1, 64)[0], 1U);
}

TEST_F(RaceDeathTest, PlainAndAtomicAccessesDoNotMix) {
  const auto peeks = [](unsigned* out) {
    if (*out == 0) atomicOr(out, 1);
  };
  const auto stores = [](unsigned* out) {
    if (Relaxed(*out).load(::cuda::memory_order_relaxed) == 0 && threadIdx.x == 0) *out = 1;
  };
  const auto mended = [](unsigned* out) {
    const Relaxed word(*out);
    if (word.load(::cuda::memory_order_relaxed) == 0) word.store(1, ::cuda::memory_order_relaxed);
  };
  EXPECT_DEATH(after(peeks), "race between .*atomic write");
  EXPECT_DEATH(after(stores), "race between .*atomic read");
  EXPECT_EQ(after(mended)[0], 1U);
}

TEST_F(RaceDeathTest, BlocksThatLoseAnUpdateAreReportedUnlessTheCheckIsOff) {
  const auto count_plainly = [](unsigned* out) { ++*out; };
  EXPECT_DEATH(after(count_plainly, 9, 1), "race between blocks on device memory");
  EXPECT_EQ(after(count_atomically, 9, 1)[0], 9U);
  machine.checks_races = false;
  EXPECT_EQ(after(count_plainly, 9, 1)[0], 9U);
}

TEST_F(RaceDeathTest, OnlyOverlappingBytesConflict) {
  const auto own_byte = [](unsigned* out) { reinterpret_cast<char*>(out)[threadIdx.x] = 1; };
  const auto overlapping = [](unsigned* out) {
    if (threadIdx.x == 0) *reinterpret_cast<std::uint64_t*>(out) = 1;
    if (threadIdx.x == 1) reinterpret_cast<char*>(out)[7] = 1;
  };
  EXPECT_EQ(after(own_byte)[3], 0x01010101U);
  EXPECT_DEATH(after(overlapping), "race between lanes");
}

TEST_F(RaceDeathTest, StreamsMayShareWhatNeitherWrites) {
  const auto read = [](unsigned* out) { shared_words()[0] = *out; };
  const Rig first;
  const Rig second;
  first.launch(read, first.device, 1, 1, 4);
  second.launch(read, first.device, 1, 1, 4);
  first.wait();
  EXPECT_DEATH((first.fill(0), first.wait(), second.wait()), "race between streams");
  second.wait();
  first.fill(0);
  EXPECT_EQ(first.words()[0], 0U);
}
#endif

}  // namespace simt::test

#pragma once

// The k-th best of many ranks, by one block and without a sort: radix selection (Alabi et al. 2012)
// on a 128-bit key. Each step counts the 8 highest bits in which the keys still in play differ.

#include "common/device.cuh"
#include "influence/candidate.hpp"

namespace optiperc::gpu {

constexpr std::uint32_t kMostLoneBlockThreads = 512;

class RankSelect {
 public:
  static constexpr std::uint32_t kBins = 256;

  /// The launch's shared memory.
  struct Scratch {
    std::uint32_t bins[kBins];
    /// The bits that some key in play has set, and has clear.
    std::uint32_t ones[4];
    std::uint32_t zeros[4];
    std::uint32_t digit;
    std::uint32_t place;
  };

  /// The `place`-th best, from 1, of the distinct `rank_of(0)` to `rank_of(count - 1)`. If there
  /// are too few, a rank below all. For the whole block to call.
  template <class RankOf>
  __device__ static Candidate find(std::uint32_t place, std::uint32_t count,
                                   const RankOf& rank_of) {
    if (place > count) return {0, 0, 0xffffffff};
    Scratch& scratch = *shared_memory<Scratch>();
    Key known{0, 0};
    Key prefix{0, 0};
    const auto for_each_in_play = [&](const auto& visit) {
      for (std::uint32_t index = threadIdx.x; index < count; index += blockDim.x) {
        const Key key = key_of(rank_of(index));
        if ((key.high & known.high) == prefix.high && (key.low & known.low) == prefix.low)
          visit(key);
      }
    };
    while (true) {
      clear(scratch);
      Key ones{0, 0};
      Key zeros{0, 0};
      for_each_in_play([&](const Key& key) {
        ones = {ones.high | key.high, ones.low | key.low};
        zeros = {zeros.high | ~key.high, zeros.low | ~key.low};
      });
      merge_into(scratch.ones, ones);
      merge_into(scratch.zeros, zeros);
      __syncthreads();
      ones = key_in(scratch.ones);
      zeros = key_in(scratch.zeros);
      const bool is_high = (ones.high & zeros.high) != 0;
      const std::uint64_t differing = is_high ? ones.high & zeros.high : ones.low & zeros.low;
      if (differing == 0) {
        return {ones.high, static_cast<NodeCount>(ones.low >> 32), ~static_cast<Node>(ones.low)};
      }
      const int shift = max(56 - __clzll(static_cast<long long>(differing)), 0);
      for_each_in_play([&](const Key& key) {
        atomicAdd(&scratch.bins[((is_high ? key.high : key.low) >> shift) % kBins], 1U);
      });
      __syncthreads();
      if (threadIdx.x < kLanes) choose_bin(scratch, place);
      __syncthreads();
      place = scratch.place;
      known = with_digit(known, is_high, std::uint64_t{kBins - 1} << shift);
      prefix = with_digit(prefix, is_high, std::uint64_t{scratch.digit} << shift);
    }
  }

 private:
  /// Ordered as Candidate is.
  struct Key {
    std::uint64_t high;
    std::uint64_t low;
  };

  __device__ static Key key_of(const Candidate& rank) {
    return {rank.score, std::uint64_t{rank.degree} << 32 | ~rank.node};
  }
  __device__ static Key key_in(const std::uint32_t* words) {
    return {std::uint64_t{words[0]} << 32 | words[1], std::uint64_t{words[2]} << 32 | words[3]};
  }
  __device__ static Key with_digit(Key key, bool is_high, std::uint64_t bits) {
    return {key.high | (is_high ? bits : 0), key.low | (is_high ? 0 : bits)};
  }

  __device__ static void merge_into(std::uint32_t* words, const Key& key) {
    if ((key.high | key.low) == 0) return;
    atomicOr(&words[0], static_cast<std::uint32_t>(key.high >> 32));
    atomicOr(&words[1], static_cast<std::uint32_t>(key.high));
    atomicOr(&words[2], static_cast<std::uint32_t>(key.low >> 32));
    atomicOr(&words[3], static_cast<std::uint32_t>(key.low));
  }

  __device__ static void clear(Scratch& scratch) {
    for (std::uint32_t bin = threadIdx.x; bin < kBins; bin += blockDim.x) scratch.bins[bin] = 0;
    if (threadIdx.x < 4) scratch.ones[threadIdx.x] = scratch.zeros[threadIdx.x] = 0;
    __syncthreads();
  }

  /// For one warp. Lane 0 has the highest bins.
  __device__ static void choose_bin(Scratch& scratch, std::uint32_t place) {
    constexpr std::uint32_t kPerLane = kBins / kLanes;
    std::uint32_t bin = kBins - 1 - lane() * kPerLane;
    std::uint32_t own = 0;
    for (std::uint32_t step = 0; step < kPerLane; ++step) own += scratch.bins[bin - step];
    const std::uint32_t above = warp_running_sum(own) - own;
    if (place <= above || place > above + own) return;
    for (place -= above; place > scratch.bins[bin]; --bin) place -= scratch.bins[bin];
    scratch.digit = bin;
    scratch.place = place;
  }
};

}  // namespace optiperc::gpu

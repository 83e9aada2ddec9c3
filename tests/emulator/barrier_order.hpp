#pragma once

// Which accesses of a block its barriers have ordered. The block's clock ticks at each barrier, so
// an access is ordered before a thread if a barrier that links the two has a later time.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "emulator/simt.hpp"

namespace simt {

class BarrierOrder {
 public:
  [[nodiscard]] std::uint32_t now() const { return clock_; }

  void pass_block_barrier() { block_met_at_ = ++clock_; }

  void pass_warp_barrier(unsigned warp, unsigned mask) {
    ++clock_;
    if (mask == ~0U) {
      warp_met_at_[warp] = clock_;
      return;
    }
    heard_from_.resize(std::max<std::size_t>(heard_from_.size(), (warp + 1) * kWarpLanes));
    LaneTimes pooled{};
    for (unsigned left = mask; left != 0; left &= left - 1) {
      const LaneTimes& own = heard_from_[warp * kWarpLanes + lowest(left)];
      std::ranges::transform(pooled, own, pooled.begin(), std::ranges::max);
      pooled[lowest(left)] = clock_;
    }
    for (unsigned left = mask; left != 0; left &= left - 1) {
      heard_from_[warp * kWarpLanes + lowest(left)] = pooled;
    }
  }

  /// Those `lanes` of `warp` whose access at `time` is not ordered before `thread` as it is now.
  [[nodiscard]] unsigned unordered_lanes(unsigned warp, unsigned lanes, std::uint32_t time,
                                         unsigned thread) const {
    if (time < block_met_at_) return 0;
    if (warp != thread / kWarpLanes) return lanes;
    if (time < warp_met_at_[warp]) return 0;
    lanes &= ~(1U << thread % kWarpLanes);
    if (thread >= heard_from_.size()) return lanes;
    for (unsigned left = lanes; left != 0; left &= left - 1) {
      if (time < heard_from_[thread][lowest(left)]) lanes &= ~(1U << lowest(left));
    }
    return lanes;
  }

 private:
  using LaneTimes = std::array<std::uint32_t, kWarpLanes>;

  static unsigned lowest(unsigned lanes) { return static_cast<unsigned>(std::countr_zero(lanes)); }

  std::uint32_t clock_ = 0;
  std::uint32_t block_met_at_ = 0;
  std::array<std::uint32_t, kMostBlockThreads / kWarpLanes> warp_met_at_{};
  /// For each thread, a vector clock over its warp. Only barriers with a partial mask need it.
  std::vector<LaneTimes> heard_from_;
};

}  // namespace simt

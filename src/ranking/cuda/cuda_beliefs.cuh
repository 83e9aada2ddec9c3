#pragma once

// The host's side of BPD's sweeps. Decimation stays on the host and rearranges the arcs, so they
// are copied in and out once for each step's sweeps.

#include <algorithm>
#include <numeric>
#include <vector>

#include "beliefs/sweeps.cuh"
#include "gpu/cuda/session.hpp"

namespace optiperc::gpu {

class CudaBeliefs final : public BeliefEngine {
 public:
  CudaBeliefs(const Graph& graph, const GpuSettings& settings, const Monitor& monitor)
      : session_(settings, monitor), levels_(graph.node_count()), swept_(2 * graph.edge_count()) {
    const std::size_t nodes = graph.node_count();
    session_.memory().take(swept_.size() * sizeof(TwoCore::Arc) +
                           (nodes + 1) * (sizeof(TwoCore::Row) + sizeof(double) + sizeof(Node)));
    arcs_ = session_.allocate<TwoCore::Arc>(swept_.size());
    members_ = session_.allocate<TwoCore::Row>(nodes);
    odds_ = session_.allocate<double>(nodes);
    starts_ = session_.allocate<std::uint32_t>(nodes + 1);
  }

  void sweep(TwoCore& core, const Sweeps& sweeps, std::span<double> odds) override {
    // Levels stay valid as the core shrinks, but new ones are fewer.
    if (4 * sweeps.members.size() < 3 * members_at_levelling_) find_levels(core, sweeps.members);
    const std::vector<Slice> launches = upload_members(core, sweeps);
    session_.upload(arcs_, core.all_arcs().data(), swept_.size());
    const SweepView view{arcs_, members_, sweeps.reward, odds_, starts_};
    for (int sweep = 0; sweep < sweeps.count; ++sweep) {
      for (const Slice levels : launches) {
        const bool is_alone = levels.end - levels.begin == 1;
        session_.launch(sweep_levels,
                        is_alone ? session_.threads_for(width_of(levels.begin)) : Shape{1, kNarrow},
                        view, levels);
      }
    }
    found_.resize(odds.size());
    session_.download(swept_.data(), arcs_, swept_.size());
    session_.download(found_.data(), odds_, found_.size());
    session_.wait();
    core.all_arcs().swap(swept_);
    for (std::size_t index = 0; index < odds.size(); ++index) odds[index] = found_[places_[index]];
  }

 private:
  /// Levels up to this wide share a launch of one block, as a barrier costs less than a launch.
  static constexpr std::uint32_t kNarrow = 128;
  /// Keeps such a launch short.
  static constexpr std::uint32_t kMostLevelsInLaunch = 1024;

  [[nodiscard]] std::uint32_t width_of(std::uint32_t level) const {
    return level_starts_[level + 1] - level_starts_[level];
  }

  void find_levels(TwoCore& core, std::span<const Node> members) {
    level_count_ = 0;
    for (const Node node : members) {
      std::uint32_t level = 0;
      for (const TwoCore::Arc& arc : core.arcs(node)) {
        if (arc.to < node) level = std::max(level, levels_[arc.to] + 1);
      }
      levels_[node] = level;
      level_count_ = std::max(level_count_, level + 1);
    }
    members_at_levelling_ = members.size();
  }

  /// Returns the levels of each launch in a sweep.
  std::vector<Slice> upload_members(const TwoCore& core, const Sweeps& sweeps) {
    level_starts_.assign(level_count_ + 1, 0);
    for (const Node node : sweeps.members) ++level_starts_[levels_[node] + 1];
    std::partial_sum(level_starts_.begin(), level_starts_.end(), level_starts_.begin());
    std::vector<std::uint32_t> next = level_starts_;
    by_level_.resize(sweeps.members.size());
    places_.clear();
    for (const Node node : sweeps.members)
      by_level_[places_.emplace_back(next[levels_[node]]++)] = core.rows()[node];
    session_.upload(members_, by_level_.data(), by_level_.size());
    session_.upload(starts_, level_starts_.data(), level_starts_.size());

    std::vector<Slice> launches;
    for (std::uint32_t level = 0; level < level_count_; ++level) {
      const bool joins = level > 0 && std::max(width_of(level - 1), width_of(level)) <= kNarrow &&
                         level - launches.back().begin < kMostLevelsInLaunch;
      if (!joins) launches.push_back({level, level});
      ++launches.back().end;
    }
    return launches;
  }

  Session session_;
  TwoCore::Arc* arcs_ = nullptr;
  TwoCore::Row* members_ = nullptr;
  double* odds_ = nullptr;
  std::uint32_t* starts_ = nullptr;

  std::vector<std::uint32_t> levels_;
  std::uint32_t level_count_ = 0;
  std::size_t members_at_levelling_ = UINT32_MAX;
  std::vector<std::uint32_t> level_starts_;
  std::vector<TwoCore::Row> by_level_;
  /// Of each member in `by_level_`.
  std::vector<std::uint32_t> places_;
  /// The card's answer lands here, so a failure leaves the core as it was.
  LargeVector<TwoCore::Arc> swept_;
  std::vector<double> found_;
};

}  // namespace optiperc::gpu

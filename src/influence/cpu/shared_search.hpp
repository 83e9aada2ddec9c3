#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "influence/cpu/ball_search.hpp"

namespace optiperc {

/// Searches 64 balls at once, a bit for each (Then et al. 2014, multi-source BFS). Where the
/// balls overlap, as they do around a hub, a list is walked once for all of them.
class SharedSearch {
 public:
  static constexpr std::size_t kWidth = 64;
  static constexpr std::size_t kBytesPerNode = 32;

  explicit SharedSearch(const LiveGraph& graph);

  /// The exact frontier sum of each of up to kWidth distinct centres, for a radius from 1.
  std::span<const FrontierBound> frontiers(std::span<const Node> centres, std::uint32_t radius);

  /// Edges followed so far, and how many separate searches would have followed.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  [[nodiscard]] std::uint64_t work_if_separate() const { return work_if_separate_; }

 private:
  using Mask = std::uint64_t;
  struct Arrival {
    Node node;
    Mask centres;
  };

  void push_level();
  void collect_level(std::uint32_t depth);

  const LiveGraph& graph_;
  LargeVector<Mask> seen_;
  LargeVector<Mask> arriving_;
  std::vector<Arrival> level_;
  NodeBuffer reached_;
  NodeBuffer visited_;
  std::array<FrontierBound, kWidth> found_{};
  std::uint64_t work_ = 0;
  std::uint64_t work_if_separate_ = 0;
};

}  // namespace optiperc

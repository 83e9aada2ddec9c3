#pragma once

// Breadth-first search of one ball, for a round with many. A node's excess and its visited mark
// share a word, so the last level, which is most of the work, is one load and one store an arc and
// has no queue. Those words are set up anew whenever the graph has changed.

#include "influence/cpu/ball_search.hpp"

namespace optiperc {

/// One per thread.
class StampedSearch {
 public:
  static constexpr std::size_t kBytesPerNode = 12;

  /// For a radius from 2. `version` is from 1, and tells one graph from the next.
  Probe frontier(const SearchGraph& graph, std::uint64_t version, Node centre, std::uint32_t radius,
                 std::uint64_t most_arcs);

  /// Edges followed so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Level {
    std::uint32_t excess;
    std::size_t nodes;
  };

  void take_next_stamp(const SearchGraph& graph, std::uint64_t version);
  [[nodiscard]] std::uint32_t arcs_of(const SearchGraph& graph, std::size_t begin) const;
  /// Visits the neighbours of ball_[begin, end), and sums up the new ones.
  template <bool IsQueued>
  Level expand(const SearchGraph& graph, std::size_t begin, std::size_t end);

  /// The excess, above the stamp of the last search that came by.
  LargeVector<std::uint32_t> cells_;
  unsigned stamp_bits_ = 0;
  std::uint32_t stamp_ = 0;
  std::uint64_t version_ = 0;
  NodeBuffer ball_;
  NodeBuffer gathered_;
  std::uint64_t work_ = 0;
};

}  // namespace optiperc

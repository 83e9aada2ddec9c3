#pragma once

// What seeds are worth on the samples so far, and the seeds that are worth the most.

#include <memory>
#include <vector>

#include "seeding/cascades/sample_engine.hpp"
#include "support/bitset.hpp"

namespace optiperc {

/// Copies share their sets.
struct Samples {
  /// If so, a sample is a percolated copy, and each of its components is worth its size. Otherwise
  /// a sample is one set, worth 1.
  bool are_copies = false;
  std::uint64_t count = 0;
  std::size_t sets = 0;
  std::size_t members = 0;
  std::vector<std::shared_ptr<const NodeSets>> blocks{};

  void add(std::vector<NodeSets> drawn, std::uint32_t samples);
  /// The same for the same sets, however they are listed.
  [[nodiscard]] std::uint64_t digest() const;
};

struct Cover {
  std::vector<Node> seeds;
  /// No set of as many seeds is worth more on these samples.
  std::uint64_t bound;
};

/// Two choices of seeds, on samples that neither has seen.
struct Rise {
  /// Of the newer.
  double worth;
  /// Beyond its first seed, or with it if it has no other.
  double worth_of_others;
  double over_older;
  double error;
};

/// The sets that each node is in.
class Coverage {
 public:
  Coverage(const Samples& samples, const Arcs& arcs, unsigned threads);

  /// `anchor`, unless it is kNoNode, comes first. Once nothing is left to gain, nodes are taken
  /// from `spares`, which has as many as are wanted. A tight bound costs as much again.
  [[nodiscard]] Cover best_seeds(std::span<const Node> spares, Node anchor,
                                 const std::vector<bool>& is_protected, bool tightens_bound) const;
  /// Swaps seeds while that gains, if every swap can be tried in `most_work` looks at a set.
  void polish(std::vector<Node>& seeds, const std::vector<bool>& is_protected,
              std::size_t most_work) const;

  /// On the samples that came after `earlier`.
  [[nodiscard]] Rise rise(std::span<const Node> newer, std::span<const Node> older,
                          const Samples& earlier) const;
  [[nodiscard]] std::span<const std::uint32_t> sets_of(Node node) const {
    return std::span(sets_).subspan(offsets_[node], offsets_[node + 1] - offsets_[node]);
  }

 private:
  class Greedy;

  [[nodiscard]] std::uint64_t weight(std::size_t set) const {
    return weights_.empty() ? 1 : weights_[set];
  }
  [[nodiscard]] std::uint64_t gain(Node node, const Bitset& covered) const;
  [[nodiscard]] Bitset covered_by(std::span<const Node> seeds) const;
  [[nodiscard]] std::uint64_t worth(std::span<const Node> seeds) const;
  /// Returns whether another node is worth more in that place.
  bool swap_for_best(std::vector<Node>& seeds, std::size_t place,
                     std::vector<bool> is_barred) const;

  const Arcs& arcs_;
  unsigned threads_;
  std::size_t set_count_;
  /// 0 unless the samples are copies.
  std::uint64_t copies_;
  std::vector<NodeCount> weights_;
  LargeVector<std::uint32_t> offsets_;
  /// Ascending for each node.
  LargeVector<std::uint32_t> sets_;
};

}  // namespace optiperc

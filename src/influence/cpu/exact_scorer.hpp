#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "influence/cpu/shared_search.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// Exact frontier sums on all threads, each by the search that suits its ball.
class ExactScorer {
 public:
  ExactScorer(const LiveGraph& graph, std::uint32_t radius, unsigned threads,
              const Monitor& monitor);

  /// For distinct nodes that have an edge, and a radius from 1. Valid until the next call.
  std::span<const FrontierBound> frontiers(std::span<const Node> nodes);

  /// To be called whenever the graph has changed.
  void forget_distances();

 private:
  struct alignas(64) Worker {
    explicit Worker(const LiveGraph& graph) : separate(graph) {}
    BallSearch separate;
    std::unique_ptr<SharedSearch> shared;
  };
  struct Job {
    Node hub;
    std::uint32_t index;
  };

  [[nodiscard]] std::uint64_t work() const;
  [[nodiscard]] bool sharing_pays() const;
  void find_short_reaches();
  void search_separately(std::span<const Node> nodes);
  void search_together(std::span<const Node> nodes);

  const LiveGraph& graph_;
  std::uint32_t radius_;
  unsigned threads_;
  /// Fewer, if every thread's masks would not fit in memory.
  unsigned sharing_threads_;
  const Monitor& monitor_;
  std::vector<Worker> workers_;
  std::vector<FrontierBound> found_;
  std::vector<std::uint32_t> small_balls_;
  std::vector<Job> large_balls_;
  /// Edges followed by a recent separate search, on average.
  std::uint64_t typical_work_ = 0;

  /// Nodes known to have nothing as far away as the radius.
  Bitset has_short_reach_;
  bool knows_reaches_ = false;
  std::uint64_t work_at_change_ = 0;
};

}  // namespace optiperc

#include "influence/cpu/exact_scorer.hpp"

#include <algorithm>

#include "support/monitoring.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

/// A ball with this many second steps is likely to overlap those of its hub's other neighbours.
constexpr std::uint32_t kLargeBall = 256;
/// An edge costs about this many times more in a shared search than in a separate one.
constexpr std::uint64_t kSharingCost = 3;
constexpr std::size_t kFewestToShare = 8;
/// Edges that make it worth waking another thread.
constexpr std::uint64_t kWorkPerTask = 2000;
/// Only a radius this long is likely to pass a component's diameter.
constexpr std::uint32_t kLongRadius = 8;

}  // namespace

ExactScorer::ExactScorer(const LiveGraph& graph, std::uint32_t radius, unsigned threads,
                         const Monitor& monitor)
    : graph_(graph),
      radius_(radius),
      threads_(threads),
      sharing_threads_(static_cast<unsigned>(
          std::min<std::size_t>(threads, available_memory() / 2 / SharedSearch::kBytesPerNode /
                                             (std::size_t{graph.node_count()} + 1)))),
      monitor_(monitor) {
  workers_.reserve(threads);
  for (unsigned worker = 0; worker < threads; ++worker) workers_.emplace_back(graph);
}

std::uint64_t ExactScorer::work() const {
  std::uint64_t total = 0;
  for (const Worker& worker : workers_) {
    total += worker.separate.work() + (worker.shared ? worker.shared->work() : 0);
  }
  return total;
}

bool ExactScorer::sharing_pays() const {
  std::uint64_t shared = 0;
  std::uint64_t separate = 0;
  for (const Worker& worker : workers_) {
    shared += worker.shared ? worker.shared->work() : 0;
    separate += worker.shared ? worker.shared->work_if_separate() : 0;
  }
  // Where it has not paid so far, it is tried again for a small part of the work.
  return sharing_threads_ > 0 && (kSharingCost * shared <= separate || 32 * shared < work());
}

void ExactScorer::forget_distances() {
  knows_reaches_ = false;
  if (radius_ >= kLongRadius) work_at_change_ = work();
}

void ExactScorer::find_short_reaches() {
  // No two nodes are farther apart than twice the distance from any one to its farthest.
  has_short_reach_ = Bitset(graph_.node_count());
  Bitset done(graph_.node_count());
  BallSearch& search = workers_.front().separate;
  for (Node root = 0; root < graph_.node_count(); ++root) {
    if (graph_.degree(root) == 0 || done.contains(root)) continue;
    const std::size_t near = search.ball({&root, 1}, (radius_ - 1) / 2, SIZE_MAX).size();
    const auto component = search.ball({&root, 1}, UINT32_MAX, SIZE_MAX);
    for (const Node node : component) {
      done.insert(node);
      if (near == component.size()) has_short_reach_.insert(node);
    }
  }
  knows_reaches_ = true;
}

void ExactScorer::search_separately(std::span<const Node> nodes) {
  if (small_balls_.empty()) return;
  const std::uint64_t before = work();
  const std::size_t grain = 1 + kWorkPerTask / (typical_work_ + 30);
  parallel_for(threads_, small_balls_.size(), grain, [&](Chunk chunk) {
    for (std::size_t job = chunk.begin; job < chunk.end; ++job) {
      if (job + 3 < chunk.end) {
        graph_.prefetch_row(nodes[small_balls_[job + 3]]);
        prefetch(graph_.neighbours(nodes[small_balls_[job + 2]]).data());
        for (const Node near :
             graph_.neighbours(nodes[small_balls_[job + 1]])
                 .first(std::min(16U, graph_.degree(nodes[small_balls_[job + 1]])))) {
          graph_.prefetch_row(near);
        }
      }
      throw_if_cancelled(monitor_);
      const std::uint32_t index = small_balls_[job];
      found_[index] = workers_[chunk.worker].separate.frontier(nodes[index], radius_);
    }
  });
  typical_work_ = (typical_work_ + (work() - before) / small_balls_.size()) / 2;
}

void ExactScorer::search_together(std::span<const Node> nodes) {
  if (large_balls_.empty()) return;
  std::ranges::sort(large_balls_, {}, &Job::hub);
  const std::size_t grain =
      std::clamp(large_balls_.size() / sharing_threads_ + 1, kFewestToShare, SharedSearch::kWidth);
  parallel_for(sharing_threads_, large_balls_.size(), grain, [&](Chunk chunk) {
    throw_if_cancelled(monitor_);
    auto& search = workers_[chunk.worker].shared;
    if (!search) search = std::make_unique<SharedSearch>(graph_);
    const auto jobs = std::span(large_balls_).subspan(chunk.begin, chunk.end - chunk.begin);
    std::array<Node, SharedSearch::kWidth> centres{};
    std::ranges::transform(jobs, centres.begin(), [&](Job job) { return nodes[job.index]; });
    const auto found = search->frontiers(std::span(centres).first(jobs.size()), radius_);
    for (std::size_t job = 0; job < jobs.size(); ++job) found_[jobs[job].index] = found[job];
  });
}

std::span<const FrontierBound> ExactScorer::frontiers(std::span<const Node> nodes) {
  if (radius_ >= kLongRadius && !knows_reaches_ &&
      work() - work_at_change_ > std::uint64_t{2} * graph_.arc_count() + graph_.node_count()) {
    find_short_reaches();
  }
  found_.resize(nodes.size());
  small_balls_.clear();
  large_balls_.clear();
  const bool may_share = nodes.size() >= kFewestToShare && sharing_pays();
  const bool all_are_large = radius_ > 3 && typical_work_ > graph_.arc_count() / 16 + kWorkPerTask;
  for (std::uint32_t index = 0; index < nodes.size(); ++index) {
    const Node node = nodes[index];
    if (knows_reaches_ && has_short_reach_.contains(node)) {
      found_[index] = {0, graph_.arc_count()};
    } else if (may_share && (all_are_large || graph_.neighbour_excess(node) >= kLargeBall)) {
      const auto by_degree = [&](Node neighbour) { return graph_.degree(neighbour); };
      large_balls_.push_back({std::ranges::max(graph_.neighbours(node), {}, by_degree), index});
    } else {
      small_balls_.push_back(index);
    }
  }
  if (large_balls_.size() < kFewestToShare) {
    for (const Job job : large_balls_) small_balls_.push_back(job.index);
    large_balls_.clear();
  }
  search_separately(nodes);
  search_together(nodes);
  return found_;
}

}  // namespace optiperc

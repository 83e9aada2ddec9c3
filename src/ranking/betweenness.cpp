// Brandes' algorithm (2001).

#include <limits>
#include <mutex>

#include "ranking/centralities.hpp"
#include "support/memory.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

template <class Count>
class PathCounter {
 public:
  /// Adds each node's dependency on `source`. False, with nothing added, if the counts overflow.
  bool add_dependencies(const Graph& graph, Node source, std::vector<double>& sums) {
    depths_.resize(graph.node_count(), kUnseen);
    paths_.resize(graph.node_count());
    queue_ = {source};
    links_.clear();
    depths_[source] = 0;
    paths_[source] = {1, 0};
    bool fits = true;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const Node node = queue_[next];
      const std::uint32_t deeper = depths_[node] + 1;
      fits = fits && paths_[node].count < std::numeric_limits<Count>::max() / 1e20;
      for (const Node other : graph.neighbours(node)) {
        if (depths_[other] < deeper) continue;
        if (depths_[other] == kUnseen) {
          depths_[other] = deeper;
          paths_[other] = {0, 0};
          queue_.push_back(other);
        }
        paths_[other].count += paths_[node].count;
        links_.push_back({node, other});
      }
    }
    auto link = links_.rbegin();
    for (std::size_t place = queue_.size(); place-- > 0;) {
      const Node node = queue_[place];
      depths_[node] = kUnseen;
      Count below = 0;
      for (; link != links_.rend() && link->from == node; ++link) below += paths_[link->to].credit;
      paths_[node].credit = below + 1 / paths_[node].count;
      if (fits && node != source) sums[node] += static_cast<double>(below * paths_[node].count);
    }
    return fits;
  }

 private:
  static constexpr std::uint32_t kUnseen = 0xffffffff;
  struct Paths {
    Count count;
    /// What each path to this node carries on.
    Count credit;
  };

  LargeVector<std::uint32_t> depths_;
  LargeVector<Paths> paths_;
  std::vector<Node> queue_;
  /// The edges that lie on shortest paths, in the order of their nearer ends.
  std::vector<Edge> links_;
};

}  // namespace

Centralities betweenness_centralities(const Task& task) {
  const std::vector<Node> sources = search_sources(task, 2e9);
  struct alignas(128) Worker {
    PathCounter<double> usual;
    /// A large lattice has more shortest paths than a double can count.
    PathCounter<long double> wide;
    std::vector<double> sums;
  };
  std::vector<Worker> workers(task.threads);
  // Blocks are added as whole numbers, so that their order, and so the threads, cannot matter.
  constexpr double kUnit = 0x1p60;
  std::vector<__uint128_t> totals(task.graph.node_count(), 0);
  std::mutex mutex;
  parallel_for(task.threads, sources.size(), 32, [&](Chunk chunk) {
    if (chunk.worker == 0)
      report_progress(task.monitor, "betweenness", share(chunk.begin, sources.size()));
    Worker& worker = workers[chunk.worker];
    worker.sums.assign(totals.size(), 0);
    for (const Node source : chunk.of(std::span(sources))) {
      throw_if_cancelled(task.monitor);
      if (!worker.usual.add_dependencies(task.graph, source, worker.sums) &&
          !worker.wide.add_dependencies(task.graph, source, worker.sums)) {
        throw Error("the graph has too many shortest paths to count");
      }
    }
    const std::lock_guard lock(mutex);
    for (std::size_t node = 0; node < totals.size(); ++node) {
      if (worker.sums[node] > 0)
        totals[node] += static_cast<__uint128_t>(worker.sums[node] * kUnit);
    }
  });
  Centralities values;
  for (const __uint128_t total : totals)
    values.push_back(static_cast<double>(total) / kUnit / 2 * share(totals.size(), sources.size()));
  return values;
}

}  // namespace optiperc

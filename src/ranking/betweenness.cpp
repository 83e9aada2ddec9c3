// Brandes' algorithm (2001).

#include <limits>
#include <mutex>

#include "gpu/relay.hpp"
#include "ranking/centralities.hpp"
#include "ranking/source_engines.hpp"
#include "ranking/source_steps.hpp"
#include "support/memory.hpp"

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
    bool fits = true;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const Node node = queue_[next];
      const std::uint32_t deeper = depths_[node] + 1;
      Count count = node == source ? 1 : 0;
      for (const Node other : graph.neighbours(node)) {
        if (depths_[other] < deeper) {
          if (depths_[other] + 2 == deeper) count += paths_[other].count;
          continue;
        }
        if (depths_[other] == kUnseen) {
          depths_[other] = deeper;
          queue_.push_back(other);
        }
        links_.push_back({node, other});
      }
      paths_[node].count = count;
      fits = fits && count < kMostPaths;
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
  static constexpr Count kMostPaths = std::is_same_v<Count, double>
                                          ? DependencyEngine::kMostPaths
                                          : std::numeric_limits<Count>::max() / 1e20;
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

class CpuDependencies final : public DependencyEngine {
 public:
  CpuDependencies(const Task& task, const Monitor& monitor)
      : graph_(task.graph), monitor_(monitor), workers_(task.threads) {}

  std::vector<Node> add(std::span<const Node> sources, std::span<Total> totals) override {
    parallel_for(static_cast<unsigned>(workers_.size()), sources.size(), kBlock, [&](Chunk chunk) {
      Worker& worker = workers_[chunk.worker];
      worker.sums.assign(totals.size(), 0);
      for (const Node source : chunk.of(sources)) {
        throw_if_cancelled(monitor_);
        if (!worker.usual.add_dependencies(graph_, source, worker.sums) &&
            !worker.wide.add_dependencies(graph_, source, worker.sums)) {
          throw Error("the graph has too many shortest paths to count");
        }
      }
      const std::lock_guard lock(mutex_);
      for (std::size_t node = 0; node < totals.size(); ++node) totals[node].add(worker.sums[node]);
    });
    return {};
  }

 private:
  struct alignas(128) Worker {
    PathCounter<double> usual;
    /// A large lattice has more shortest paths than a double can count.
    PathCounter<long double> wide;
    std::vector<double> sums;
  };

  const Graph& graph_;
  const Monitor& monitor_;
  std::vector<Worker> workers_;
  std::mutex mutex_;
};

struct BetweennessWork {
  using Engine = DependencyEngine;

  explicit BetweennessWork(const Task& given)
      : task(given), steps(given, Engine::kBlock), totals(given.graph.node_count(), {0, 0}) {}

  [[nodiscard]] std::unique_ptr<Engine> open_cpu(const Monitor& monitor) const {
    return std::make_unique<CpuDependencies>(task, monitor);
  }
  [[nodiscard]] std::unique_ptr<Engine> open_card(const Platform& platform,
                                                  const GpuSettings& settings,
                                                  const Monitor& monitor) const {
    return platform.dependencies(task.graph, settings, monitor);
  }
  bool advance(Engine& engine) {
    const std::vector<Node> left_out = engine.add(steps.next(), totals);
    if (!left_out.empty()) open_cpu(task.monitor)->add(left_out, totals);
    return steps.finish_step();
  }
  [[nodiscard]] double progress() const { return steps.progress(); }
  [[nodiscard]] std::uint64_t digest() const { return digest_of(totals); }

  const Task& task;
  SourceSteps steps;
  std::vector<Engine::Total> totals;
};

}  // namespace

Centralities betweenness_centralities(const Task& task) {
  BetweennessWork work(task);
  work.steps.warn_if_slow(2e9);
  run_on_best_backend(task, work,
                      [&] { report_progress(task.monitor, "betweenness", work.progress()); });
  Centralities values;
  for (const DependencyEngine::Total& total : work.totals) {
    const auto units = static_cast<double>(static_cast<__uint128_t>(total.high) << 64 | total.low);
    values.push_back(units / DependencyEngine::kUnit / 2 *
                     share(work.totals.size(), work.steps.count()));
  }
  return values;
}

}  // namespace optiperc

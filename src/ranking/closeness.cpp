// Breadth-first search from 64 sources at once. Distances are symmetric, so each node sums its own
// from the sources that reach it.

#include <bit>
#include <utility>

#include "graph/components.hpp"
#include "ranking/centralities.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

class DistanceSums {
 public:
  struct Site {
    std::uint64_t seen = 0;
    std::uint64_t arriving = 0;
    std::uint64_t distances = 0;
    std::uint64_t sources = 0;
  };

  void add_sources(const Graph& graph, std::span<const Node> sources, const Monitor& monitor) {
    sites.resize(graph.node_count(), Site{});
    for (Site& site : sites) site.seen = 0;
    for (const Node source : sources) {
      sites[source].seen = std::uint64_t{1} << level_.size();
      level_.emplace_back(source, sites[source].seen);
    }
    for (std::uint64_t depth = 1; !level_.empty(); ++depth) {
      throw_if_cancelled(monitor);
      reached_.clear();
      for (const auto& [node, mask] : level_) {
        for (const Node other : graph.neighbours(node)) {
          const std::uint64_t fresh = mask & ~sites[other].seen;
          if (fresh != 0 && sites[other].arriving == 0) reached_.push_back(other);
          sites[other].arriving |= fresh;
        }
      }
      level_.clear();
      for (const Node node : reached_) {
        Site& site = sites[node];
        const auto count = static_cast<std::uint64_t>(std::popcount(site.arriving));
        site.distances += depth * count;
        site.sources += count;
        site.seen |= site.arriving;
        level_.emplace_back(node, std::exchange(site.arriving, 0));
      }
    }
  }

  LargeVector<Site> sites;

 private:
  std::vector<std::pair<Node, std::uint64_t>> level_;
  std::vector<Node> reached_;
};

}  // namespace

Centralities closeness_centralities(const Task& task) {
  const std::vector<Node> sources = search_sources(task, 2e10);
  struct alignas(128) Worker : DistanceSums {};
  std::vector<Worker> workers(task.threads);
  parallel_for(task.threads, sources.size(), 64, [&](Chunk chunk) {
    if (chunk.worker == 0)
      report_progress(task.monitor, "closeness", share(chunk.begin, sources.size()));
    workers[chunk.worker].add_sources(task.graph, chunk.of(std::span(sources)), task.monitor);
  });
  Components components(task.graph, {});
  Centralities values(task.graph.node_count());
  for (Node node = 0; node < values.size(); ++node) {
    std::uint64_t distances = 0;
    std::uint64_t reached = 0;
    for (const Worker& worker : workers) {
      distances += worker.sites.empty() ? 0 : worker.sites[node].distances;
      reached += worker.sites.empty() ? 0 : worker.sites[node].sources;
    }
    values[node] = share(reached, distances) *
                   share(components.size(components.root(node)) - 1, values.size() - 1);
  }
  return values;
}

}  // namespace optiperc

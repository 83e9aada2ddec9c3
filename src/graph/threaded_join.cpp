#include "graph/threaded_join.hpp"

#include <atomic>
#include <utility>

#include "support/bitset.hpp"
#include "support/monitoring.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

class SharedSets {
 public:
  explicit SharedSets(std::span<std::int32_t> links) : links_(links) {}

  void unite(Edge edge) const {
    for (Node one = find(edge.from), other = find(edge.to); one != other;
         one = find(one), other = find(other)) {
      std::int32_t as_root = -1;
      link(std::max(one, other))
          .compare_exchange_strong(as_root, static_cast<std::int32_t>(std::min(one, other)),
                                   kRelaxed);
    }
  }

  /// Members of one set in a row are added together, or all threads would queue at a giant.
  void count_members(Node begin, Node end) const {
    for (Node node = begin; node < end; ++node) {
      prefetch(&links_[static_cast<Node>(std::max(link(node).load(kRelaxed), 0))]);
    }
    Node last_root = 0;
    std::int32_t members = 0;
    for (Node node = begin; node < end; ++node) {
      if (link(node).load(kRelaxed) < 0) continue;
      const Node root = find(node);
      if (root != last_root && members > 0)
        link(last_root).fetch_sub(std::exchange(members, 0), kRelaxed);
      last_root = root;
      ++members;
    }
    if (members > 0) link(last_root).fetch_sub(members, kRelaxed);
  }

 private:
  static constexpr auto kRelaxed = std::memory_order_relaxed;

  [[nodiscard]] std::atomic_ref<std::int32_t> link(Node node) const {
    return std::atomic_ref(links_[node]);
  }

  [[nodiscard]] Node find(Node node) const {
    for (std::int32_t parent = 0; (parent = link(node).load(kRelaxed)) >= 0;) {
      const std::int32_t above = link(static_cast<Node>(parent)).load(kRelaxed);
      if (above < 0) return static_cast<Node>(parent);
      link(node).store(above, kRelaxed);
      node = static_cast<Node>(above);
    }
    return node;
  }

  std::span<std::int32_t> links_;
};

}  // namespace

void join_on_threads(const Graph& graph, std::span<const Node> absent,
                     std::span<std::int32_t> links, const Monitor& monitor, unsigned threads) {
  // As many nodes as keep their prefetched links in the nearest caches.
  constexpr std::size_t kGrain = 512;
  Bitset is_absent(links.size());
  for (const Node node : absent) is_absent.insert(node);
  const SharedSets sets(links);
  std::vector<std::vector<Edge>> gathered(threads);
  parallel_for(threads, links.size(), kGrain, [&](Chunk chunk) {
    throw_if_cancelled(monitor);
    std::vector<Edge> edges = std::move(gathered[chunk.worker]);
    edges.clear();
    for (auto node = static_cast<Node>(chunk.begin); node < chunk.end; ++node) {
      if (is_absent.contains(node)) continue;
      for (const Node neighbour : graph.neighbours(node)) {
        if (neighbour > node) break;
        if (is_absent.contains(neighbour)) continue;
        prefetch(&links[neighbour]);
        edges.push_back({node, neighbour});
      }
    }
    for (const Edge edge : edges) sets.unite(edge);
    gathered[chunk.worker] = std::move(edges);
  });
  parallel_for(threads, links.size(), kGrain, [&](Chunk chunk) {
    sets.count_members(static_cast<Node>(chunk.begin), static_cast<Node>(chunk.end));
  });
}

}  // namespace optiperc

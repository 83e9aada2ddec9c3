#include "influence/cpu/small_components.hpp"

#include <array>
#include <atomic>

#include "support/parallel.hpp"

namespace optiperc {
namespace {

/// While there is a giant, one of the next so many nodes is nearly always in it.
constexpr NodeCount kStretch = 1U << 13;
/// Components that are searched at once, so that their cache misses overlap.
constexpr std::size_t kMostTogether = 64;
/// Each thread needs a bit for every node, and the searches are soon bound by memory.
constexpr unsigned kMostSettlers = 8;

}  // namespace

SmallComponents::SmallComponents(const LiveGraph& graph, unsigned threads)
    : graph_(graph),
      searches_(std::min(threads, kMostSettlers), BallSearch(graph)),
      is_settled_(graph.node_count()) {}

Node SmallComponents::settle(BallSearch& search, Node begin, Node end, NodeCount size) {
  std::array<Node, kMostTogether> starts{};
  for (std::size_t together = 1; begin < end;) {
    std::size_t count = 0;
    Node next = begin;
    for (; next < end && count < together; ++next) {
      if (graph_.degree(next) > 0 && !is_settled_.shared_contains(next)) starts[count++] = next;
    }
    const auto members = search.ball(std::span(starts).first(count), UINT32_MAX, size);
    if (members.size() > size) {
      if (together == 1) return starts[0];
      together = 1;
      continue;
    }
    for (const Node node : members) is_settled_.shared_insert(node);
    begin = next;
    if (2 * members.size() < size) together = std::min(together + 1, kMostTogether);
  }
  return end;
}

bool SmallComponents::has_one_above(NodeCount size) {
  const Node end = std::min(first_open_ + kStretch, graph_.node_count());
  first_open_ = settle(searches_.front(), first_open_, end, size);
  if (first_open_ < end) return true;

  std::vector<Node> open((graph_.node_count() - end) / kStretch + 1, graph_.node_count());
  std::atomic<bool> has_large = false;
  parallel_for(static_cast<unsigned>(searches_.size()), graph_.node_count() - end, kStretch,
               [&](Chunk chunk) {
                 const auto first = static_cast<Node>(end + chunk.begin);
                 const auto last = static_cast<Node>(end + chunk.end);
                 const Node found =
                     has_large ? first : settle(searches_[chunk.worker], first, last, size);
                 if (found == last) return;
                 open[chunk.begin / kStretch] = found;
                 has_large = true;
               });
  first_open_ = std::ranges::min(open);
  return has_large;
}

}  // namespace optiperc

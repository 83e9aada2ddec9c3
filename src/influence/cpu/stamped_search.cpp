#include "influence/cpu/stamped_search.hpp"

#include <algorithm>
#include <bit>

#include "support/vectors.hpp"

namespace optiperc {
namespace {

/// As many lists as stay in the nearest cache between being gathered and being used.
constexpr std::size_t kListsAtOnce = 128;
/// About as many cache misses as a core can have in flight.
constexpr std::size_t kLookAhead = 32;

}  // namespace

void StampedSearch::take_next_stamp(const SearchGraph& graph, std::uint64_t version) {
  if (version_ == version && ++stamp_ >> stamp_bits_ == 0) return;
  cells_.resize(graph.nodes);
  with_vectors([&, cells = cells_.data()](auto /*bytes*/) {
    const SearchGraph own = graph;
    std::uint32_t used_bits = 1;
    for (std::size_t node = 0; node < own.nodes; ++node) {
      used_bits |= cells[node] = own.degrees != nullptr ? own.degrees[node] : own.rows[node].degree;
    }
    const auto bits = static_cast<unsigned>(std::countl_zero(used_bits));
    for (std::size_t node = 0; node < own.nodes; ++node) cells[node] = (cells[node] - 1) << bits;
    stamp_bits_ = bits;
  });
  version_ = version;
  stamp_ = 1;
}

template <bool IsQueued>
StampedSearch::Level StampedSearch::expand(const SearchGraph& graph, std::size_t begin,
                                           std::size_t end) {
  std::uint32_t* cells = cells_.data();
  const std::uint32_t stamp = stamp_;
  const std::uint32_t weight_bits = ~0U << stamp_bits_;
  std::uint64_t sum = 0;
  std::size_t found = 0;
  for (std::size_t group = begin; group < end; group += kListsAtOnce) {
    gathered_.clear();
    graph.gather_neighbours(ball_.from(group).first(std::min(kListsAtOnce, end - group)),
                            gathered_);
    const std::span<Node> steps(gathered_.data(), gathered_.size());
    for (const Node node : steps.first(std::min(kLookAhead, steps.size()))) prefetch(cells + node);
    // A store whose place depended on a cell would hold up the next load, so old nodes are struck
    // out here and the queue is filled afterwards.
    for (std::size_t index = 0; index < steps.size(); ++index) {
      prefetch(cells + steps[std::min(index + kLookAhead, steps.size() - 1)]);
      const Node node = steps[index];
      const std::uint32_t before = cells[node];
      const std::uint32_t weight = before & weight_bits;
      const auto is_new = static_cast<std::uint32_t>(before != (weight | stamp));
      cells[node] = weight | stamp;
      sum += weight & (0 - is_new);
      found += is_new;
      if constexpr (IsQueued) steps[index] = node | (is_new - 1);
    }
    if constexpr (IsQueued) {
      Node* next = ball_.room_for(steps.size());
      for (const Node node : steps) {
        *next = node;
        next += static_cast<std::size_t>(node != UINT32_MAX);
      }
      ball_.end_at(next);
    }
    work_ += gathered_.size();
  }
  return {static_cast<std::uint32_t>(sum >> stamp_bits_), found};
}

std::uint32_t StampedSearch::arcs_of(const SearchGraph& graph, std::size_t begin) const {
  std::uint32_t arcs = 0;
  for (const Node node : ball_.from(begin)) arcs += graph.rows[node].degree;
  return arcs;
}

Probe StampedSearch::frontier(const SearchGraph& graph, std::uint64_t version, Node centre,
                              std::uint32_t radius, std::uint64_t most_arcs) {
  take_next_stamp(graph, version);
  const std::uint64_t work_before = work_;
  // In a tree, each arc finds a node or leads back to a parent.
  std::size_t tree_arcs = 0;
  ball_.clear();
  ball_.push_back(centre);
  cells_[centre] = graph.excess(centre) << stamp_bits_ | stamp_;
  FrontierBound found{0, 0};
  std::uint32_t arcs_ahead = 0;
  with_vectors([&](auto /*bytes*/) {
    std::size_t begin = 0;
    for (std::uint32_t depth = 1; depth <= radius && begin < ball_.size(); ++depth) {
      if (found.sum > most_arcs && arcs_of(graph, begin) > most_arcs) {
        arcs_ahead = arcs_of(graph, begin);
        return;
      }
      const std::size_t end = ball_.size();
      if (depth > 2) found.slack += found.sum;
      const Level level =
          depth < radius ? expand<true>(graph, begin, end) : expand<false>(graph, begin, end);
      found.sum = level.excess;
      tree_arcs += level.nodes + (depth > 1 ? end - begin : 0);
      begin = end;
    }
  });
  if (work_ - work_before == tree_arcs) found.slack = 0;
  return {found, arcs_ahead};
}

}  // namespace optiperc

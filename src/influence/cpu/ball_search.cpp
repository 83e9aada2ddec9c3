#include "influence/cpu/ball_search.hpp"

#include <algorithm>

namespace optiperc {
namespace {

constexpr std::size_t kExpansionGroup = 128;

}  // namespace

bool BallSearch::expand(std::size_t begin, std::size_t end) {
  std::size_t arcs = 0;
  for (std::size_t group = begin; group < end; group += kExpansionGroup) {
    gathered_.clear();
    graph_.gather_neighbours(ball_.from(group).first(std::min(kExpansionGroup, end - group)),
                             gathered_);
    for (const Node node : gathered_.all()) {
      seen_.prefetch_bit(node);
      graph_.prefetch_row(node);
    }
    Node* next = ball_.room_for(gathered_.size());
    for (const Node node : gathered_.all()) {
      *next = node;
      next += static_cast<std::size_t>(seen_.insert(node));
    }
    ball_.end_at(next);
    arcs += gathered_.size();
  }
  work_ += arcs;
  const std::size_t to_parents = begin == 0 ? 0 : end - begin;
  return ball_.size() - end + to_parents != arcs;
}

Probe BallSearch::frontier(Node centre, std::uint32_t radius, std::uint64_t most_arcs) {
  ball_.clear();
  ball_.push_back(centre);
  seen_.insert(centre);
  FrontierBound found{0, 0};
  bool met_cycle = false;
  std::size_t begin = 0;
  for (std::uint32_t depth = 0; depth < radius && begin < ball_.size(); ++depth) {
    if (found.sum > most_arcs) {
      seen_.clear(ball_.all());
      return {found, found.sum};
    }
    const std::size_t end = ball_.size();
    met_cycle |= expand(begin, end);
    begin = end;
    if (depth >= 2) found.slack += found.sum;
    found.sum = 0;
    for (const Node node : ball_.from(begin)) found.sum += graph_.degree(node) - 1;
  }
  seen_.clear(ball_.all());
  // In a tree no distance can grow and stay finite.
  if (!met_cycle) found.slack = 0;
  return {found, 0};
}

std::span<const Node> BallSearch::ball(std::span<const Node> centres, std::uint32_t radius,
                                       std::size_t limit) {
  ball_.clear();
  for (const Node centre : centres) {
    seen_.insert(centre);
    ball_.push_back(centre);
  }
  std::size_t begin = 0;
  for (std::uint32_t depth = 0; depth < radius && begin < ball_.size(); ++depth) {
    for (const std::size_t end = ball_.size(); begin < end && ball_.size() <= limit;) {
      const std::size_t group_end = std::min(end, begin + kExpansionGroup);
      expand(begin, group_end);
      begin = group_end;
    }
    if (ball_.size() > limit) break;
  }
  seen_.clear(ball_.all());
  return ball_.all();
}

}  // namespace optiperc

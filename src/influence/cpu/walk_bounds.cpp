#include "influence/cpu/walk_bounds.hpp"

#include <algorithm>

#include "influence/cpu/walk_sweeps.hpp"

namespace optiperc {
namespace {

/// Beside a hub the walks are costly to count and far too many.
constexpr std::uint32_t kMostSecondSteps = 2048;

std::uint32_t saturated(std::uint64_t sum) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(sum, kTooManyWalks));
}

}  // namespace

void WalkBounds::sum_two_steps(std::span<const Node> nodes) {
  first_step_.clear();
  graph_.gather_neighbours(nodes, first_step_);
  for (const Node node : first_step_.all()) prefetch(&graph_.neighbour_excess(node));
  const Node* step = first_step_.all().data();
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const std::uint64_t degree = graph_.degree(nodes[index]);
    std::uint64_t sum = 0;
    for (const Node* end = step + degree; step != end; ++step) {
      sum += graph_.neighbour_excess(*step);
    }
    bounds_[index] = saturated(sum - degree * (degree - 1));
  }
}

void WalkBounds::sum_three_steps(std::span<const Node> nodes) {
  sources_.clear();
  for (const Node node : nodes) {
    if (graph_.neighbour_excess(node) <= kMostSecondSteps) sources_.push_back(node);
  }
  first_step_.clear();
  second_step_.clear();
  graph_.gather_neighbours(sources_.all(), first_step_);
  graph_.gather_neighbours(first_step_.all(), second_step_);
  for (const Node node : second_step_.all()) prefetch(&graph_.neighbour_excess(node));

  const Node* first = first_step_.all().data();
  const Node* second = second_step_.all().data();
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const std::uint64_t onward = graph_.neighbour_excess(nodes[index]);
    bounds_[index] = kTooManyWalks;
    if (onward > kMostSecondSteps) continue;
    const std::uint64_t degree = graph_.degree(nodes[index]);
    std::uint64_t sum = 0;
    for (const Node* end = second + onward + degree; second != end; ++second) {
      sum += graph_.neighbour_excess(*second);
    }
    for (const Node* end = first + degree; first != end; ++first) {
      sum -= std::uint64_t{graph_.degree(*first)} * (graph_.degree(*first) - 1);
    }
    bounds_[index] = saturated(sum - (degree - 1) * onward);
  }
}

std::span<const std::uint32_t> WalkBounds::of(std::span<const Node> nodes, std::uint32_t radius) {
  if (radius == 3) {
    sum_three_steps(nodes);
  } else if (radius == 2) {
    sum_two_steps(nodes);
  } else {
    std::ranges::transform(nodes, bounds_.begin(), [&](Node node) {
      return radius == 0 ? graph_.excess(node) : graph_.neighbour_excess(node);
    });
  }
  return std::span(bounds_).first(nodes.size());
}

}  // namespace optiperc

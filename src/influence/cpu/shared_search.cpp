#include "influence/cpu/shared_search.hpp"

#include <bit>

namespace optiperc {

SharedSearch::SharedSearch(const LiveGraph& graph)
    : graph_(graph), seen_(graph.node_count(), 0), arriving_(graph.node_count(), 0) {}

void SharedSearch::push_level() {
  reached_.clear();
  Mask* arriving = arriving_.data();
  for (std::size_t index = 0; index < level_.size(); ++index) {
    if (index + 8 < level_.size()) graph_.prefetch_row(level_[index + 8].node);
    if (index + 4 < level_.size()) prefetch(graph_.neighbours(level_[index + 4].node).data());
    const Mask centres = level_[index].centres;
    const auto neighbours = graph_.neighbours(level_[index].node);
    Node* next = reached_.room_for(neighbours.size());
    for (const Node neighbour : neighbours) {
      const Mask before = arriving[neighbour];
      arriving[neighbour] = before | centres;
      *next = neighbour;
      next += static_cast<std::size_t>(before == 0);
    }
    reached_.end_at(next);
    work_ += neighbours.size();
    work_if_separate_ += neighbours.size() * static_cast<std::size_t>(std::popcount(centres));
  }
}

void SharedSearch::collect_level(std::uint32_t depth) {
  // Summing by the mask's bytes takes 8 additions a node, not 64.
  std::array<std::array<std::uint32_t, 256>, sizeof(Mask)> by_byte{};
  level_.clear();
  for (const Node node : reached_.all()) {
    const Mask fresh = arriving_[node] & ~seen_[node];
    arriving_[node] = 0;
    if (fresh == 0) continue;
    if (seen_[node] == 0) visited_.push_back(node);
    seen_[node] |= fresh;
    level_.push_back({node, fresh});
    const std::uint32_t excess = graph_.degree(node) - 1;
    for (std::size_t byte = 0; byte < sizeof(Mask); ++byte) {
      by_byte[byte][(fresh >> (8 * byte)) & 0xff] += excess;
    }
  }
  for (std::size_t byte = 0; byte < sizeof(Mask); ++byte) {
    auto& sums = by_byte[byte];
    for (std::size_t bit = 8, half = 128; bit-- > 0; half /= 2) {
      FrontierBound& found = found_[8 * byte + bit];
      if (depth > 2) found.slack += found.sum;
      found.sum = 0;
      for (std::size_t low = 0; low < half; ++low) {
        found.sum += sums[half + low];
        sums[low] += sums[half + low];
      }
    }
  }
}

std::span<const FrontierBound> SharedSearch::frontiers(std::span<const Node> centres,
                                                       std::uint32_t radius) {
  found_.fill({0, 0});
  level_.clear();
  visited_.clear();
  for (const Node centre : centres) {
    seen_[centre] = Mask{1} << level_.size();
    level_.push_back({centre, seen_[centre]});
    visited_.push_back(centre);
  }
  for (std::uint32_t depth = 0; depth < radius && !level_.empty(); ++depth) {
    push_level();
    collect_level(depth + 1);
  }
  for (const Node node : visited_.all()) seen_[node] = 0;
  return std::span(found_).first(centres.size());
}

}  // namespace optiperc

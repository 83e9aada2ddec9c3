#pragma once

#include <cstdint>

#include "optiperc/graph.hpp"

namespace optiperc {

/// A node with what it is ranked by. The greater one is removed first.
struct Candidate {
  std::uint64_t score;
  NodeCount degree;
  Node node;

  bool operator==(const Candidate&) const = default;
  friend constexpr bool operator<(const Candidate& lower, const Candidate& higher) {
    if (lower.score != higher.score) return lower.score < higher.score;
    return lower.degree != higher.degree ? lower.degree < higher.degree : lower.node > higher.node;
  }
  friend constexpr bool operator>(const Candidate& higher, const Candidate& lower) {
    return lower < higher;
  }
};

}  // namespace optiperc

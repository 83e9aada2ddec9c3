#pragma once

// What a search within a budget minimises: a sum over the components that are left.

#include <algorithm>
#include <cstdint>

#include "optiperc/graph.hpp"

namespace optiperc {

using Harm = std::int64_t;

/// Each node of a component beyond the first `harmless` adds one more than the last did. With 1
/// that counts the connected pairs; with more, only the largest components matter.
struct HarmScale {
  NodeCount harmless = 1;

  [[nodiscard]] Harm operator()(std::uint64_t weight) const {
    const Harm excess = std::max<Harm>(0, static_cast<Harm>(weight) - harmless);
    return excess * (excess + 1) / 2;
  }
};

}  // namespace optiperc

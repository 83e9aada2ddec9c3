#pragma once

// Tells whether any component is above a size. Components only shrink, so a node that was once
// found in a small one is never looked at again.

#include <vector>

#include "influence/cpu/ball_search.hpp"

namespace optiperc {

class SmallComponents {
 public:
  SmallComponents(const LiveGraph& graph, unsigned threads);

  /// `size` is the same in every call.
  bool has_one_above(NodeCount size);

 private:
  /// Settles the nodes from `begin`, and returns `end` or the first that is in a large component.
  Node settle(BallSearch& search, Node begin, Node end, NodeCount size);

  const LiveGraph& graph_;
  std::vector<BallSearch> searches_;
  Bitset is_settled_;
  /// No earlier node is in a large component.
  Node first_open_ = 0;
};

}  // namespace optiperc

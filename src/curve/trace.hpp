#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "optiperc/curve.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct TracedOrder {
  /// The final order, as positions in the one given.
  std::vector<std::uint32_t> positions;
  Curve curve;
};

/// Cuts an order at `stop`, reinserts by the rule, and cuts again. The nodes go back in reverse
/// (Newman and Ziff 2000), so the whole curve costs about O(M).
TracedOrder trace_order(const Graph& graph, std::span<const Node> order, NodeCount stop,
                        Reinsertion rule, const Monitor& monitor = {}, unsigned threads = 1);

/// Cuts a curve after `removed` nodes, and sets its measures.
void end_curve_at(Curve& curve, std::size_t removed, NodeCount nodes);

}  // namespace optiperc

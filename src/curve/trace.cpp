#include "curve/trace.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "curve/reinsertion.hpp"
#include "graph/components.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

/// The nodes of an order from last to first.
struct Backwards {
  std::span<const Node> order;
  [[nodiscard]] std::size_t size() const { return order.size(); }
  Node operator[](std::size_t index) const { return order[order.size() - 1 - index]; }
};

}  // namespace

void end_curve_at(Curve& curve, std::size_t removed, NodeCount nodes) {
  curve.removed = removed;
  curve.largest.resize(curve.removed + 1);
  curve.second_largest.resize(curve.removed + 1);
  curve.pairs.resize(curve.removed + 1);

  // The last rank at the peak: reinsertion can set a component aside long before the giant falls.
  const auto& seconds = curve.second_largest;
  const auto peak = seconds.rend() - std::max_element(seconds.rbegin(), seconds.rend()) - 1;
  const std::uint64_t sum =
      std::accumulate(curve.largest.begin() + 1, curve.largest.end(), std::uint64_t{0});
  curve.q_c = share(curve.removed, nodes);
  curve.q_c_peak = share(static_cast<std::size_t>(peak), nodes);
  curve.area = share(sum, std::uint64_t{nodes} * nodes);
}

TracedOrder trace_order(const Graph& graph, std::span<const Node> order, NodeCount stop,
                        Reinsertion rule, const Monitor& monitor, unsigned threads) {
  Components components(graph, order, monitor, threads);
  while (!order.empty() && components.largest() <= stop &&
         components.size_if_restored(order.back()) <= stop) {
    components.prefetch_for(Backwards{order});
    components.restore(order.back());
    order = order.first(order.size() - 1);
  }
  std::optional<Reinserter> reinserter;
  if (rule != Reinsertion::none) reinserter.emplace(graph, components, order, rule, threads);

  TracedOrder traced{std::vector<std::uint32_t>(order.size()), {}};
  Curve& curve = traced.curve;
  curve.largest.resize(order.size() + 1);
  curve.second_largest.resize(order.size() + 1);
  curve.pairs.resize(order.size() + 1);
  for (auto left = static_cast<std::uint32_t>(order.size());; --left) {
    curve.largest[left] = components.largest();
    curve.second_largest[left] = components.second_largest();
    curve.pairs[left] = components.pairs();
    if (left == 0) break;
    if (left % 1024 == 0) {
      report_progress(monitor, reinserter ? "reinserting" : "measuring",
                      1 - share(left, order.size()));
    }
    if (reinserter) {
      traced.positions[left - 1] = reinserter->restore_next();
    } else {
      components.prefetch_for(Backwards{order.first(left)});
      components.restore(order[left - 1]);
      traced.positions[left - 1] = left - 1;
    }
  }
  const auto above = static_cast<std::size_t>(
      std::ranges::count_if(curve.largest, [&](NodeCount size) { return size > stop; }));
  curve.reached_stop = above <= order.size();
  end_curve_at(curve, std::min(above, order.size()), graph.node_count());
  traced.positions.resize(curve.removed);
  return traced;
}

}  // namespace optiperc

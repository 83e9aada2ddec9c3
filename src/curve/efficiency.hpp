#pragma once

#include <span>

#include "optiperc/curve.hpp"

namespace optiperc {

/// Sets the curve's global efficiency after each removal, and its standard error. On a large graph,
/// or with `options.samples`, it is estimated from some sources, the same at every rank.
void add_efficiency(Curve& curve, const Graph& graph, std::span<const Node> order,
                    const Options& options, const Monitor& monitor);

}  // namespace optiperc

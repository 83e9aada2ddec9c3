#pragma once

#include <optional>
#include <span>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct Converged {
  double value;
  bool converged = true;
};

/// The largest eigenvalue of the non-backtracking matrix without `removed`.
Converged non_backtracking_eigenvalue(const Graph& graph, std::span<const Node> removed,
                                      unsigned threads, const Monitor& monitor);

/// Entry r - 1 is the paper's r-body approximant, (1' M^r 1 / 2M)^(1/r): lambda_l for r = 2l, and
/// lambda'_l for r = 2l + 1.
std::vector<double> approximants(const Graph& graph, std::span<const Node> removed,
                                 unsigned bodies);

/// The first rank where the eigenvalue is at most 1 / `transmission`, if the order gets there.
std::optional<std::size_t> epidemic_rank(const Graph& graph, std::span<const Node> order,
                                         double transmission, unsigned threads,
                                         const Monitor& monitor);

}  // namespace optiperc

#include "support/monitoring.hpp"
#include "theory/eigenvalue.hpp"
#include "theory/tools.hpp"

namespace optiperc {

Findings eigenvalue_tool(const TheoryInput& input, const Monitor& monitor) {
  const Graph& graph = *input.graph;
  const unsigned bodies = given<unsigned>(input.parameters, "bodies").value_or(6);
  Findings findings;
  const auto eigenvalue_without = [&](std::span<const Node> removed) {
    const Converged found = non_backtracking_eigenvalue(graph, removed, input.threads, monitor);
    findings.converged = findings.converged && found.converged;
    return found.value;
  };
  const auto removed = leading_nodes(input);
  findings.values["eigenvalue"] = eigenvalue_without(removed);
  Trend by_bodies{"bodies", "approximant"};
  for (const double value : approximants(graph, removed, bodies))
    add_point(by_bodies, static_cast<double>(by_bodies.x.size() + 1), value);
  findings.trends = {by_bodies};
  if (input.order.empty()) return findings;

  findings.values["removed"] = static_cast<double>(removed.size());
  Trend along{"q", "eigenvalue"};
  for (const auto [q, rank] : points_along(input)) {
    report_progress(monitor, "eigenvalues", share(rank, input.order.size()));
    add_point(along, q, eigenvalue_without(input.order.first(rank)));
  }
  findings.trends.push_back(along);
  const double transmission = given(input.parameters, "transmission").value_or(1);
  if (const auto rank = epidemic_rank(graph, input.order, transmission, input.threads, monitor)) {
    findings.values["threshold_rank"] = static_cast<double>(*rank);
    findings.values["threshold_q"] = share(*rank, graph.node_count());
  } else {
    note(monitor, "the order ends above the epidemic threshold; a smaller --stop makes it longer");
  }
  return findings;
}

}  // namespace optiperc

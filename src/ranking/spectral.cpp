// PageRank and eigenvector centrality.

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/neighbour_sums.hpp"
#include "ranking/centralities.hpp"
#include "support/lanczos.hpp"
#include "support/monitoring.hpp"

namespace optiperc {

Centralities page_ranks(const Task& task) {
  // On an undirected graph the ranks are D y, where (D - 0.85 A) y is constant. That system is
  // symmetric, so conjugate gradients solve it in a quarter of the power method's steps.
  constexpr double kDamping = 0.85;
  const std::size_t nodes = task.graph.node_count();
  const unsigned threads = task.threads;
  const auto degree = [&](std::size_t node) {
    return static_cast<double>(std::max(1U, task.graph.degree(static_cast<Node>(node))));
  };
  Vector solution(nodes, 0);
  Vector residual(nodes, 1);
  Vector scaled(nodes);
  Vector product(nodes);
  parallel_each(threads, nodes, [&](std::size_t node) { scaled[node] = 1 / degree(node); });
  Vector direction = scaled;
  double error = dot(residual, scaled, threads);
  for (const double goal = 1e-22 * error; error > goal;) {
    throw_if_cancelled(task.monitor);
    for_each_neighbour_sum(task.graph, direction, threads, [&](Node node, double sum) {
      product[node] = degree(node) * direction[node] - kDamping * sum;
    });
    const double step = error / dot(direction, product, threads);
    parallel_each(threads, nodes, [&](std::size_t node) {
      solution[node] += step * direction[node];
      residual[node] -= step * product[node];
      scaled[node] = residual[node] / degree(node);
    });
    const double before = std::exchange(error, dot(residual, scaled, threads));
    parallel_each(threads, nodes, [&](std::size_t node) {
      direction[node] = scaled[node] + error / before * direction[node];
    });
  }
  for (std::size_t node = 0; node < nodes; ++node) solution[node] *= degree(node);
  const double total = std::accumulate(solution.begin(), solution.end(), 0.0);
  for (double& rank : solution) rank /= total;
  return solution;
}

Centralities eigenvector_centralities(const Task& task) {
  if (task.graph.node_count() == 0) return {};
  const auto multiply = [&](const Vector& values, Vector& product) {
    for_each_neighbour_sum(task.graph, values, task.threads,
                           [&](Node node, double sum) { product[node] = sum; });
  };
  Eigenpair found = largest_eigenpair(multiply, Vector(task.graph.node_count(), 1), 1e-13,
                                      task.threads, task.monitor);
  if (!found.converged)
    note(task.monitor, "warning: the eigenvector did not converge, so it is only approximate");
  // Below this an entry is rounding noise, and degree is the better guide.
  for (double& entry : found.vector) entry = entry < 1e-12 ? 0 : entry;
  return std::move(found.vector);
}

}  // namespace optiperc

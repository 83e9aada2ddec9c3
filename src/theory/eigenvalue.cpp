// By the Ihara-Bass formula, the eigenvalue is the largest r at which the symmetric matrix
// H(r) = (r^2 - 1) I - r A + D is singular. Unlike powers of the non-backtracking matrix itself,
// that works on bipartite and other periodic graphs, and needs a number per node, not per arc.

#include "theory/eigenvalue.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/components.hpp"
#include "graph/neighbour_sums.hpp"
#include "graph/subgraph.hpp"
#include "optiperc/theory.hpp"
#include "ranking/two_core.hpp"
#include "support/lanczos.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

/// The components of the 2-core that have two cycles or more; nothing else can exceed 1.
struct Tangle {
  Graph graph;
  bool has_cycle;
};

Tangle tangle_of(const Graph& whole, std::span<const Node> removed) {
  const Graph left = without_nodes(whole, removed);
  const TwoCore core(left);
  Components components(left, {});
  std::vector<bool> is_tangled(left.node_count(), false);
  bool has_cycle = false;
  for (Node node = 0; node < left.node_count(); ++node) {
    has_cycle = has_cycle || core.degree(node) > 0;
    if (core.degree(node) > 2) is_tangled[components.root(node)] = true;
  }
  std::vector<Node> places(left.node_count(), kNoNode);
  Node count = 0;
  for (Node node = 0; node < left.node_count(); ++node) {
    if (core.degree(node) > 0 && is_tangled[components.root(node)]) places[node] = count++;
  }
  return {mapped_graph(left, places, count), has_cycle};
}

/// Moves `vector` to where H(r) is most negative for its diagonal, which keeps hubs from slowing
/// the search. The value is above 1 exactly if r is below the eigenvalue.
Converged descend(const Graph& graph, double r, Vector& vector, double tolerance, unsigned threads,
                  const Monitor& monitor) {
  Vector scales(vector.size());
  Vector scaled(vector.size());
  for (Node node = 0; node < vector.size(); ++node) {
    scales[node] = 1 / std::sqrt(r * r - 1 + graph.degree(node));
    vector[node] /= scales[node];
  }
  const auto multiply = [&](const Vector& values, Vector& product) {
    parallel_each(threads, values.size(),
                  [&](std::size_t node) { scaled[node] = scales[node] * values[node]; });
    for_each_neighbour_sum(graph, scaled, threads,
                           [&](Node node, double sum) { product[node] = r * scales[node] * sum; });
  };
  const Eigenpair found = largest_eigenpair(multiply, vector, tolerance, threads, monitor);
  // The floor keeps a component that is behind at this r from dying out for good.
  for (Node node = 0; node < vector.size(); ++node)
    vector[node] =
        scales[node] * (std::abs(found.vector[node]) +
                        1e-3 * tolerance / std::sqrt(static_cast<double>(vector.size())));
  return {found.value, found.converged};
}

/// The larger r at which x' H(r) x is 0; it is never above the eigenvalue.
double rayleigh_root(const Graph& graph, const Vector& vector, unsigned threads) {
  Vector product(vector.size());
  for_each_neighbour_sum(graph, vector, threads,
                         [&](Node node, double sum) { product[node] = sum; });
  const double length = dot(vector, vector, threads);
  const double middle = dot(vector, product, threads) / length / 2;
  for (Node node = 0; node < vector.size(); ++node)
    product[node] = vector[node] * (graph.degree(node) - 1);
  return middle +
         std::sqrt(std::max(0.0, middle * middle - dot(vector, product, threads) / length));
}

Converged tangle_eigenvalue(const Graph& graph, unsigned threads, const Monitor& monitor) {
  double r = share(2 * graph.edge_count(), graph.node_count()) - 1;
  Vector vector(graph.node_count(), 1);
  for (int step = 0; step < 100; ++step) {
    const double tolerance = step < 2 ? 1e-4 : 1e-8;
    const Converged found = descend(graph, r, vector, tolerance, threads, monitor);
    const double before = std::exchange(r, std::max(r, rayleigh_root(graph, vector, threads)));
    if (step >= 2 && r - before < 1e-7 * r) return {r, found.converged};
  }
  return {r, false};
}

bool is_at_most(const Graph& graph, std::span<const Node> removed, double bound, unsigned threads,
                const Monitor& monitor) {
  const Graph tangle = tangle_of(graph, removed).graph;
  if (tangle.node_count() == 0 || bound <= 1) return tangle.node_count() == 0;
  Vector vector(tangle.node_count(), 1);
  const Converged found = descend(tangle, bound, vector, 1e-8, threads, monitor);
  if (!found.converged)
    note(monitor, "warning: an eigenvalue did not converge, so the threshold is approximate");
  return found.value <= 1 + 1e-12;
}

}  // namespace

Converged non_backtracking_eigenvalue(const Graph& graph, std::span<const Node> removed,
                                      unsigned threads, const Monitor& monitor) {
  const Tangle tangle = tangle_of(graph, removed);
  if (tangle.graph.node_count() == 0) return {tangle.has_cycle ? 1.0 : 0.0};
  return tangle_eigenvalue(tangle.graph, threads, monitor);
}

double eigenvalue(const Graph& graph, std::span<const Node> removed, const Monitor& monitor) {
  const Converged found = non_backtracking_eigenvalue(graph, removed, resolve_threads(0), monitor);
  if (!found.converged)
    note(monitor, "warning: the eigenvalue did not converge, so it is only a lower bound");
  return found.value;
}

std::vector<double> approximants(const Graph& graph, std::span<const Node> removed,
                                 unsigned bodies) {
  const std::vector<Edge> edges = edges_of(graph);
  // For each edge, the walks that start along it forwards and backwards; rescaled at each step.
  std::vector<std::pair<double, double>> walks(edges.size(), {1, 1});
  std::vector<bool> is_removed(graph.node_count(), false);
  for (const Node node : removed) is_removed[node] = true;
  std::vector<double> values;
  double logarithm = 0;
  for (double mean = edges.empty() ? 0 : 1; values.size() < bodies && mean > 0;) {
    Vector leaving(graph.node_count(), 0);
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      leaving[edges[edge].from] += walks[edge].first;
      leaving[edges[edge].to] += walks[edge].second;
    }
    double total = 0;
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      const auto [from, to] = edges[edge];
      const auto [forwards, backwards] = walks[edge];
      walks[edge] = {is_removed[to] ? 0 : (leaving[to] - backwards) / mean,
                     is_removed[from] ? 0 : (leaving[from] - forwards) / mean};
      total += walks[edge].first + walks[edge].second;
    }
    mean = total / static_cast<double>(2 * edges.size());
    if (mean > 0)
      values.push_back(
          std::exp((logarithm += std::log(mean)) / static_cast<double>(values.size() + 1)));
  }
  values.resize(bodies, 0);
  return values;
}

std::optional<std::size_t> epidemic_rank(const Graph& graph, std::span<const Node> order,
                                         double transmission, unsigned threads,
                                         const Monitor& monitor) {
  // A removal never raises the eigenvalue.
  std::size_t low = 0;
  std::size_t high = order.size() + 1;
  for (int step = 0; low < high; ++step) {
    report_progress(monitor, "eigenvalues",
                    step / (1 + std::log2(static_cast<double>(order.size() + 1))));
    const std::size_t middle = low + (high - low) / 2;
    if (is_at_most(graph, order.first(middle), 1 / transmission, threads, monitor)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low <= order.size() ? std::optional(low) : std::nullopt;
}

}  // namespace optiperc

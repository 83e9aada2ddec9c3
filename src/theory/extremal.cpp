// tau-extremal optimisation (Boettcher and Percus 2001) of the many-body energies.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "graph/node_lists.hpp"
#include "optiperc/generate.hpp"
#include "support/monitoring.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "theory/tools.hpp"
#include "theory/walk_energy.hpp"

namespace optiperc {
namespace {

struct GroundState {
  double energy;
  std::vector<Node> removed;
};

class ExtremalSearch {
 public:
  ExtremalSearch(const Graph& graph, unsigned bodies, const TheoryInput& input,
                 std::uint64_t stream, const Monitor& monitor)
      : graph_(graph),
        bodies_(bodies),
        steps_(given<std::uint64_t>(input.parameters, "steps").value_or(500 * graph.node_count())),
        monitor_(monitor),
        random_(input.seed, stream),
        up_to_{0} {
    const double tau = given(input.parameters, "tau").value_or(1.7);
    for (NodeCount rank = 1; rank <= graph.node_count(); ++rank)
      up_to_.push_back(up_to_.back() + std::pow(rank, -tau));
  }

  [[nodiscard]] double eigenvalue_of(double energy) const {
    return energy == 0
               ? 0
               : std::pow(energy / static_cast<double>(2 * graph_.edge_count()), 1.0 / bodies_);
  }

  /// It ends early at an energy of `enough`.
  GroundState minimise(std::size_t count, double enough = 0) {
    WalkEnergy state(graph_, bodies_);
    std::vector<Node> nodes = shuffled_nodes(graph_.node_count(), random_);
    const auto removed = std::span(nodes).first(count);
    const auto present = std::span(nodes).subspan(count);
    for (const Node node : removed) state.flip(node);
    GroundState best{state.energy(), {removed.begin(), removed.end()}};
    for (std::uint64_t step = 0; step < steps_ && best.energy > enough && count > 0; ++step) {
      throw_if_cancelled(monitor_);
      Node& leaving = draw(present, state, -1);
      state.flip(leaving);
      Node& returning = draw(removed, state, 1);
      state.flip(returning);
      std::swap(leaving, returning);
      if (const double energy = state.energy(); energy < best.energy)
        best = {energy, {removed.begin(), removed.end()}};
    }
    return best;
  }

  /// Where the eigenvalue is 1, between two whole numbers of removed nodes.
  double threshold() {
    const auto critical = static_cast<double>(2 * graph_.edge_count());
    std::size_t enough = graph_.node_count();
    while (enough > 0 && minimise(enough - 1, critical).energy <= critical)
      enough = lowered(enough - 1, critical);
    if (enough == 0) return 0;
    const double below = std::min(1.0, eigenvalue_of(minimise(enough).energy));
    const double above = std::max(1.0 + 1e-9, eigenvalue_of(minimise(enough - 1).energy));
    return (static_cast<double>(enough) - (1 - below) / (above - below)) / graph_.node_count();
  }

 private:
  /// Comes down in long strides for as long as a short run is enough.
  std::size_t lowered(std::size_t enough, double critical) {
    const std::uint64_t steps = std::exchange(steps_, steps_ / 50);
    while (enough > 8 && minimise(enough - enough / 8, critical).energy <= critical)
      enough -= enough / 8;
    steps_ = steps;
    return enough;
  }

  /// The node at a rank drawn from r^-tau, by `sign` times fitness; ties fall at random.
  Node& draw(std::span<Node> nodes, const WalkEnergy& state, double sign) {
    const double drawn = random_.uniform() * up_to_[nodes.size()];
    const auto rank =
        std::upper_bound(up_to_.begin() + 1, up_to_.begin() + std::ssize(nodes), drawn) -
        up_to_.begin() - 1;
    keys_.clear();
    for (const Node node : nodes) keys_.push_back(sign * state.fitness(node));
    if (rank > 0) std::nth_element(keys_.begin(), keys_.begin() + rank, keys_.end());
    const double key = rank > 0 ? keys_[static_cast<std::size_t>(rank)] : std::ranges::min(keys_);
    tied_.clear();
    for (Node& node : nodes) {
      if (sign * state.fitness(node) == key) tied_.push_back(&node);
    }
    return *tied_[random_.below(tied_.size())];
  }

  const Graph& graph_;
  unsigned bodies_;
  std::uint64_t steps_;
  const Monitor& monitor_;
  Random random_;
  std::vector<double> up_to_;
  std::vector<double> keys_;
  std::vector<Node*> tied_;
};

Findings optimise_graph(const TheoryInput& input, const Monitor& monitor) {
  const Graph& graph = *input.graph;
  require_at_most(graph, 2000, "eo");
  const unsigned bodies = given<unsigned>(input.parameters, "bodies").value_or(2);
  const auto count_at = [&](double q) {
    return static_cast<std::size_t>(std::llround(q * graph.node_count()));
  };
  Findings findings;
  if (const auto q = given(input.parameters, "q")) {
    ExtremalSearch search(graph, bodies, input, 0, monitor);
    const GroundState best = search.minimise(count_at(*q));
    findings.values = {{"removed", static_cast<double>(best.removed.size())},
                       {"energy", best.energy},
                       {"eigenvalue", search.eigenvalue_of(best.energy)}};
    findings.marginals.resize(graph.node_count());
    for (const Node node : best.removed) findings.marginals[node] = 1;
    return findings;
  }
  Trend& trend = findings.trends.emplace_back(Trend{"q", "eigenvalue"});
  for (int step = 0; step <= 20; ++step) add_point(trend, step / 40.0, 0);
  double& threshold = findings.values["q_c"];
  parallel_for(input.threads, trend.x.size() + 1, 1, [&](Chunk chunk) {
    ExtremalSearch search(graph, bodies, input, chunk.begin, monitor);
    if (chunk.begin == 0) {
      threshold = search.threshold();
    } else {
      trend.y[chunk.begin - 1] =
          search.eigenvalue_of(search.minimise(count_at(trend.x[chunk.begin - 1])).energy);
    }
  });
  return findings;
}

/// The mean threshold of ER graphs against their size.
Trend thresholds_by_size(const TheoryInput& input, unsigned bodies, const Monitor& monitor) {
  const double degree = given(input.parameters, "mean-degree").value_or(3.5);
  std::vector<double> thresholds(given<std::size_t>(input.parameters, "realizations").value_or(10));
  Trend trend{"nodes", "q_c", fmt::format("{} bodies", bodies)};
  for (NodeCount nodes = 32; nodes <= given<NodeCount>(input.parameters, "largest").value_or(128);
       nodes *= 2) {
    parallel_for(input.threads, thresholds.size(), 1, [&](Chunk run) {
      const Graph graph = erdos_renyi(nodes, degree, input.seed + run.begin);
      thresholds[run.begin] =
          ExtremalSearch(graph, bodies, input, run.begin + 1, monitor).threshold();
    });
    Mean mean;
    for (const double threshold : thresholds) mean.add(threshold);
    add_point(trend, nodes, mean.value(), mean.error());
  }
  return trend;
}

/// How the threshold is taken to near its limit: as a line in a power of N.
struct SizeLaw {
  double power;
  const char* x_name;
  /// In the names of its values, and on its trend of limits.
  const char* suffix;
  const char* label;
};
/// The paper's law, which is that of spin glasses, and the plainest one.
constexpr std::array kSizeLaws{SizeLaw{-2.0 / 3, "size_term", "", ""},
                               SizeLaw{-1, "inverse_size", "_inverse_size", "by 1/N"}};

/// Takes each trend, from 2 bodies up, to infinite N, and those limits as a line in 1 / bodies.
void add_fits(Findings& findings, const SizeLaw& law, std::vector<Trend> by_size) {
  Trend limits{"inverse_bodies", "q_c_limit", law.label};
  unsigned bodies = 2;
  for (Trend& trend : by_size) {
    trend.x_name = law.x_name;
    for (double& size : trend.x) size = std::pow(size, law.power);
    const Estimate limit = intercept(trend.x, trend.y, trend.error);
    const std::string name = fmt::format("q_c_{}_bodies{}", bodies, law.suffix);
    findings.values.insert({{name, limit.value}, {name + "_error", limit.error}});
    if (trend.x.size() > 2 && std::ranges::min(trend.error) > 0)
      findings.values[name + "_chi_squared"] = limit.chi_squared;
    add_point(limits, 1.0 / bodies++, limit.value, limit.error);
    findings.trends.push_back(std::move(trend));
  }
  if (limits.x.size() > 1) {
    const Estimate optimum = intercept(limits.x, limits.y, limits.error);
    const std::string name = fmt::format("q_c{}", law.suffix);
    findings.values.insert({{name, optimum.value}, {name + "_error", optimum.error}});
  }
  findings.trends.push_back(std::move(limits));
}

Findings extrapolate(const TheoryInput& input, const Monitor& monitor) {
  if (input.parameters.contains("q")) throw OptionError("--q needs a graph");
  const unsigned most_bodies = given<unsigned>(input.parameters, "bodies").value_or(5);
  std::vector<Trend> by_size;
  for (unsigned bodies = 2; bodies <= most_bodies; ++bodies) {
    report_progress(monitor, "optimising", share(bodies - 2, most_bodies - 1));
    by_size.push_back(thresholds_by_size(input, bodies, monitor));
  }
  Findings findings;
  for (const SizeLaw& law : kSizeLaws) add_fits(findings, law, by_size);
  return findings;
}

}  // namespace

Findings extremal_tool(const TheoryInput& input, const Monitor& monitor) {
  if (input.graph == nullptr) return extrapolate(input, monitor);
  for (const char* name : {"mean-degree", "largest", "realizations"}) {
    if (input.parameters.contains(name))
      throw OptionError(fmt::format("--{} is for eo without a graph", name));
  }
  return optimise_graph(input, monitor);
}

}  // namespace optiperc

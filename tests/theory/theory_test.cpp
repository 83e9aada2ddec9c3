#include <algorithm>
#include <bit>
#include <cmath>

#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/statistics.hpp"
#include "theory/eigenvalue.hpp"
#include "theory/walk_energy.hpp"

namespace optiperc::test {
namespace {

using Values = decltype(TheoryInput::parameters);

double found(std::string_view tool, const char* key, const Graph* graph, Values values = {},
             std::span<const Node> order = {}) {
  return theory(tool, {graph, order, std::move(values)}).values.at(key);
}

/// Follows every non-backtracking walk of `left` more present nodes, from the arc into `node`.
double walks_from(const Graph& graph, std::uint32_t removed, Node behind, Node node,
                  unsigned left) {
  if (left == 0) return 1;
  double count = 0;
  for (const Node next : graph.neighbours(node)) {
    if (next != behind && (removed >> node & 1) == 0)
      count += walks_from(graph, removed, node, next, left - 1);
  }
  return count;
}

double plain_energy(const Graph& graph, std::uint32_t removed, unsigned bodies) {
  double total = 0;
  for (const auto [from, to] : edges_of(graph))
    total +=
        walks_from(graph, removed, from, to, bodies) + walks_from(graph, removed, to, from, bodies);
  return total;
}

double ground_energy(const Graph& graph, int count, unsigned bodies) {
  double least = INFINITY;
  for (std::uint32_t set = 0; set < 1U << graph.node_count(); ++set) {
    if (std::popcount(set) == count) least = std::min(least, plain_energy(graph, set, bodies));
  }
  return least;
}

/// On a tree: the chance that a node is infected from its own side of `parent`.
double infection(const Graph& tree, std::uint32_t immune, Node node, Node parent) {
  double escape = 0.9;
  for (const Node other : tree.neighbours(node))
    escape *= other == parent ? 1 : 1 - 0.5 * infection(tree, immune, other, node);
  return (immune >> node & 1) != 0 ? 0 : 1 - escape;
}

}  // namespace

TEST(Eigenvalue, OfKnownGraphs) {
  const Graph paper(7, std::vector<Edge>{{1, 2}, {2, 3}, {2, 5}, {3, 4}, {3, 5}, {5, 6}});
  EXPECT_EQ(eigenvalue(paper), 1);
  EXPECT_EQ(eigenvalue(paper, std::vector<Node>{4}), 1);
  EXPECT_EQ(eigenvalue(paper, std::vector<Node>{3}), 0);
  EXPECT_EQ(eigenvalue(random_tree(100, 1)), 0);
  EXPECT_NEAR(eigenvalue(random_regular(200, 5, 1)), 4, 1e-9);
  EXPECT_NEAR(eigenvalue(side_by_side({ring(9), clique(4), clique(6)})), 4, 1e-9);
  EXPECT_NEAR(eigenvalue(erdos_renyi(20'000, 3.5, 1)), 3.5, 0.05);
}

TEST(Eigenvalue, ApproximantsAndEnergiesCountWalks) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Graph graph = erdos_renyi(14, 3.5, seed);
    const std::vector<Node> order = shuffled_nodes(graph, seed);
    const std::uint32_t removed = 1U << order[0] | 1U << order[1];
    for (unsigned bodies = 1; bodies <= 5; ++bodies) {
      const double energy = plain_energy(graph, removed, bodies);
      EXPECT_NEAR(approximants(graph, std::span(order).first(2), bodies).back(),
                  std::pow(energy / 50, 1.0 / bodies), 1e-12);
      WalkEnergy state(graph, bodies);
      for (const std::size_t index : {0U, 3U, 1U, 5U, 3U, 5U}) state.flip(order[index]);
      EXPECT_EQ(state.energy(), energy);
    }
  }
}

TEST(Transmission, StopsAtTheFirstRankBelowTheThreshold) {
  const Graph graph = hubs(600, 3, 1);
  for (const double transmission : {0.15, 0.5, 1.0}) {
    for (const char* method : {"ci", "hd", "corehd"}) {
      const Result result = dismantle(graph, {.method = method, .transmission = transmission});
      ASSERT_EQ(result.curve.removed, result.order.size());
      EXPECT_LE(eigenvalue(graph, result.order), 1 / transmission + 1e-9);
      EXPECT_GT(eigenvalue(graph, std::span(result.order).first(result.order.size() - 1)),
                1 / transmission);
    }
  }
}

TEST(Percolation, AgreesWithMeasuredComponents) {
  const Graph graph = erdos_renyi(10'000, 3.5, 1);
  const std::vector<Node> order = dismantle(graph, {.method = "hd"}).order;
  EXPECT_NEAR(found("percolation", "giant", &graph, {{"first", 1500}, {"step", 1}}, order),
              component_sizes(graph, std::span(order).first(1500))[0] / 1e4, 0.003);
  const Values half{{"transmission", 0.5}};
  EXPECT_NEAR(found("percolation", "giant", &graph, half),
              found("spread", "largest_outbreak", &graph, {{"transmission", 0.5}, {"runs", 20}}),
              0.01);
}

TEST(Thresholds, AgreeWithAttacks) {
  const Graph graph = scale_free(100'000, 3, 2, 100, 1);
  const Values ensemble{{"gamma", 3}, {"max-degree", 100}};
  const Amount stop("0.5%");
  EXPECT_NEAR(found("thresholds", "high_degree_discrete", nullptr, ensemble),
              dismantle(graph, {.method = "hd", .stop = stop}).curve.q_c_peak, 0.012);
  EXPECT_NEAR(found("thresholds", "random", &graph),
              dismantle(graph, {.method = "random", .stop = stop}).curve.q_c, 0.04);
}

TEST(Thresholds, AreContinuousAtTwoAndThree) {
  for (const double gamma : {2.0, 3.0}) {
    const auto at = [](double exponent) {
      return found("thresholds", "high_degree", nullptr,
                   {{"gamma", exponent}, {"max-degree", 1000}});
    };
    EXPECT_NEAR(at(gamma), at(gamma + 1e-6), 1e-5);
  }
  EXPECT_EQ(found("thresholds", "high_degree", nullptr, {{"gamma", 2}}), 0);
  // The paper's closed form for an infinite cut-off.
  const double q = found("thresholds", "high_degree", nullptr, {{"gamma", 2.5}});
  EXPECT_NEAR(std::pow(q, 1.0 / 3), 2 - 2 * (std::pow(q, -1.0 / 3) - 1), 1e-9);
}

TEST(Spread, ReachesAllExactlyWhenTheSeedsBreakEveryCycle) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = any_graph(40, seed);
    const std::vector<Node> order = shuffled_nodes(graph, seed);
    for (std::size_t count = 0; count <= order.size(); ++count) {
      const auto seeds = std::span(order).first(count);
      ASSERT_EQ(found("spread", "active", &graph, {}, seeds) == 1, eigenvalue(graph, seeds) == 0);
    }
  }
}

TEST(Spread, CertainTransmissionGivesTheComponents) {
  const Graph graph = path(10);
  const std::vector<Node> order{3};
  EXPECT_DOUBLE_EQ(found("spread", "largest_outbreak", &graph, {{"transmission", 1}}, order), 0.6);
  EXPECT_DOUBLE_EQ(found("spread", "infected", &graph, {{"transmission", 1}}, order),
                   (9.0 + 36) / 9 / 10);
}

TEST(ExtremalOptimisation, FindsTheGroundStates) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = erdos_renyi(12, 4, seed);
    const auto bodies = static_cast<unsigned>(2 + seed % 4);
    EXPECT_EQ(found("eo", "energy", &graph, {{"q", 0.25}, {"bodies", bodies}}),
              ground_energy(graph, 3, bodies));
  }
}

TEST(ExtremalOptimisation, ExtrapolatesALine) {
  const Estimate height =
      intercept(std::vector{1.0, 2.0}, std::vector{5.0, 7.0}, std::vector{0.3, 0.8});
  EXPECT_NEAR(height.value, 3, 1e-12);
  EXPECT_NEAR(height.error, 1, 1e-12);
}

TEST(Cavity, IsExactOnTrees) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Graph tree = random_tree(12, seed);
    for (int count = 0; count <= 3; ++count)
      EXPECT_EQ(found("cavity", "energy", &tree, {{"q", count / 12.0}}),
                ground_energy(tree, count, 2));
  }
  // Too long for counting, so this is the message passing: each removal saves two edges of J = 2.
  const Graph chain = path(6000);
  EXPECT_NEAR(
      found("cavity", "energy", &chain, {{"q", 0.25}, {"sweeps", 40}}) / (2 * 5997 - 4 * 1500), 1,
      0.05);
}

TEST(Cavity, IsCloseToExtremalOptimisation) {
  const Graph graph = erdos_renyi(128, 3.5, 1);
  const Values share{{"q", 0.15}};
  EXPECT_NEAR(
      found("cavity", "eigenvalue", &graph, share) / found("eo", "eigenvalue", &graph, share), 1,
      0.02);
}

TEST(BeliefPropagation, MatchesEnumerationOnTrees) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Graph tree = random_tree(8, seed);
    std::vector<double> expected(8, 0);
    double total = 0;
    for (std::uint32_t immune = 0; immune < 256; ++immune) {
      double energy = 0.4 * std::popcount(immune);
      for (Node node = 0; node < 8; ++node) energy += infection(tree, immune, node, node);
      total += std::exp(-3 * energy);
      for (Node node = 0; node < 8; ++node)
        expected[node] += (immune >> node & 1) * std::exp(-3 * energy);
    }
    const Findings findings =
        theory("bp", {.graph = &tree, .parameters = {{"mu", 0.4}, {"bins", 32}}});
    EXPECT_TRUE(findings.converged);
    for (Node node = 0; node < 8; ++node)
      EXPECT_NEAR(findings.marginals[node], expected[node] / total, 0.01);
  }
}

TEST(BeliefPropagation, HoldsTheDensityOrSaysThatItDidNotSettle) {
  const Graph graph = erdos_renyi(40, 3, 1);
  EXPECT_NEAR(found("bp", "q", &graph, {{"q", 0.2}, {"bins", 8}}), 0.2, 1e-6);
  EXPECT_FALSE(
      theory("bp", {.graph = &graph, .parameters = {{"q", 0.2}, {"sweeps", 2}}}).converged);
}

TEST(Theory, RefusesWhatItCannotDo) {
  const Graph large(200'000, {});
  for (const char* tool : {"eo", "cavity", "bp"})
    EXPECT_TRUE(fails_with("Use dismantle", [&] { theory(tool, {&large}); }));
  EXPECT_TRUE(fails_with("needs a graph", [] { theory("cavity", {}); }));
  EXPECT_TRUE(fails_with("nearest is \"gamma\"", [] {
    theory("thresholds", {.parameters = {{"gama", 3}}});
  }));
}

}  // namespace optiperc::test

#include <algorithm>
#include <cmath>
#include <set>

#include "support/files.hpp"
#include "support/graphs.hpp"
#include "theory/eigenvalue.hpp"
#include "theory/plain_theory.hpp"
#include "theory/walk_energy.hpp"

namespace optiperc::test {
namespace {

double plain_active_share(const Graph& graph, std::span<const Node> seeds, double threshold) {
  std::set<Node> active(seeds.begin(), seeds.end());
  for (NodeCount round = 0; round < graph.node_count(); ++round) {
    for (Node node = 0; node < graph.node_count(); ++node) {
      double heard = 0;
      for (const Node other : graph.neighbours(node)) heard += active.contains(other) ? 1 : 0;
      if (heard > 0 && heard >= threshold * (threshold < 1 ? graph.degree(node) : 1))
        active.insert(node);
    }
  }
  return static_cast<double>(active.size()) / graph.node_count();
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

TEST(Spread, ThresholdIsACountOrAShare) {
  const Graph graph = star(11);
  const std::vector<Node> leaves{1, 2, 3};
  const auto active = [&](double threshold) {
    return 11 * found("spread", "active", &graph, {{"threshold", threshold}}, leaves);
  };
  EXPECT_DOUBLE_EQ(active(1), 11);
  EXPECT_DOUBLE_EQ(active(3), 4);  // the hub follows, but no leaf has three neighbours
  EXPECT_DOUBLE_EQ(active(4), 3);
  EXPECT_DOUBLE_EQ(active(0.3), 11);
  EXPECT_DOUBLE_EQ(active(0.31), 3);
}

TEST(Spread, ThresholdsMatchPlainRounds) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Graph graph = any_graph(40, seed);
    std::vector<Node> seeds = shuffled_nodes(graph, seed);
    seeds.resize(seeds.size() / 5);
    for (const double threshold : {0.25, 0.5, 2.0, 3.0}) {
      EXPECT_DOUBLE_EQ(found("spread", "active", &graph, {{"threshold", threshold}}, seeds),
                       plain_active_share(graph, seeds, threshold));
    }
  }
}

TEST(Spread, InitialShareGivesTheExactOutbreak) {
  // Clusters of 3 and 6 are each infected unless all of their nodes start healthy.
  const Graph chain = path(10);
  EXPECT_NEAR(found("spread", "infected", &chain, {{"transmission", 1}, {"initial", 0.2}},
                    std::vector<Node>{3}),
              (3 * (1 - std::pow(0.8, 3)) + 6 * (1 - std::pow(0.8, 6))) / 10, 1e-12);
  const Graph graph = star(13);
  const double hub = 1 - 0.9 * std::pow(0.95, 12);
  const double leaf = 1 - 0.9 * (1 - 0.5 * (1 - 0.9 * std::pow(0.95, 11)));
  EXPECT_NEAR(found("spread", "infected", &graph,
                    {{"transmission", 0.5}, {"initial", 0.1}, {"runs", 4000}}),
              (hub + 12 * leaf) / 13, 0.006);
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

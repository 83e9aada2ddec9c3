#include <cmath>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace optiperc::test {
namespace {

struct Closeness {
  std::uint64_t pairs = 0;
  double efficiency = 0;
};

/// A fresh search from every node.
Closeness searched_afresh(const Graph& whole, std::span<const Node> removed) {
  const Graph graph = without_nodes(whole, removed);
  const double nodes = graph.node_count();
  Closeness found;
  for (Node source = 0; source < graph.node_count(); ++source) {
    std::vector<int> distances(graph.node_count(), -1);
    distances[source] = 0;
    std::vector<Node> queue{source};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const Node other : graph.neighbours(queue[next])) {
        if (distances[other] >= 0) continue;
        distances[other] = distances[queue[next]] + 1;
        queue.push_back(other);
        found.pairs += other < source ? 1 : 0;
        found.efficiency += 1 / (distances[other] * nodes * (nodes - 1));
      }
    }
  }
  return found;
}

}  // namespace

TEST(Measures, MatchFreshSearchesAtEveryRank) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Graph graph = any_graph(40, seed);
    const std::vector<Node> order = shuffled_nodes(graph, seed);
    const Curve curve = evaluate(
        graph, order,
        {.stop = seed % 2 == 0 ? Amount::zero() : Amount(4), .measure = {.efficiency = true}});
    ASSERT_EQ(curve.pairs.size(), curve.removed + 1);
    for (std::size_t rank = 0; rank <= curve.removed; ++rank) {
      const Closeness expected = searched_afresh(graph, std::span(order).first(rank));
      EXPECT_EQ(curve.pairs[rank], expected.pairs);
      EXPECT_NEAR(curve.efficiency[rank], expected.efficiency, 1e-9);
      EXPECT_EQ(curve.efficiency_error[rank], 0);
    }
  }
}

TEST(Measures, GiveSampledEfficiencyItsTrueError) {
  const Graph graph = hubs(300, 2, 1);
  std::vector<Node> order = shuffled_nodes(graph, 1);
  order.resize(60);
  const double exact = searched_afresh(graph, order).efficiency;
  constexpr int kRuns = 100;
  double squares = 0;
  double claimed = 0;
  for (std::uint64_t seed = 100; seed < 100 + kRuns; ++seed) {
    const Curve curve =
        evaluate(graph, order,
                 {.seed = seed, .threads = 1, .samples = 100, .measure = {.efficiency = true}});
    squares += std::pow(curve.efficiency.back() - exact, 2);
    claimed += std::pow(curve.efficiency_error.back(), 2);
  }
  EXPECT_NEAR(std::sqrt(squares / claimed), 1, 0.2);
}

TEST(Threads, DoNotChangeEfficiency) {
  const Graph graph = hubs(200, 2, 1);
  Options options{.threads = 1, .samples = 50, .measure = {.efficiency = true}};
  const Curve serial = evaluate(graph, shuffled_nodes(graph, 1), options);
  options.threads = 3;
  EXPECT_EQ(evaluate(graph, shuffled_nodes(graph, 1), options).efficiency, serial.efficiency);
}

TEST(Measures, WeighEachStepOfTheCostAreaByItsCost) {
  const std::vector<Node> order{1, 3, 0};
  // The largest components are 3 and then 1, of 5 nodes that cost 10.
  EXPECT_DOUBLE_EQ(evaluate(path(5), order, {.stop = Amount(1), .costs = {1, 2, 1, 5, 1}})
                       .cost_area.value_or(-1),
                   (2 * 3 + 5 * 1) / 50.0);
  EXPECT_FALSE(evaluate(path(5), order, Options()).cost_area);
  EXPECT_EQ(evaluate(path(5), order, {.costs = {0, 0, 0, 0, 0}}).cost_area, 0);
}

}  // namespace optiperc::test

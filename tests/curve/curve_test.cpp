#include <algorithm>
#include <set>
#include <tuple>

#include "curve/trace.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace optiperc::test {
namespace {

/// Recounts the components before every step.
std::vector<Node> reinsert_plainly(const Graph& graph, std::vector<Node> absent, Reinsertion rule) {
  std::vector<Node> order;
  while (!absent.empty()) {
    const std::vector<int> component = flood(graph, absent);
    std::vector<std::size_t> sizes(graph.node_count(), 0);
    for (const int label : component) {
      if (label >= 0) ++sizes[static_cast<std::size_t>(label)];
    }
    const auto cost = [&](Node node) {
      std::set<int> touched;
      for (const Node other : graph.neighbours(node)) touched.insert(component[other]);
      touched.erase(-1);
      std::size_t size = 0;
      for (const int label : touched) size += sizes[static_cast<std::size_t>(label)];
      return std::pair(rule == Reinsertion::clusters ? touched.size() : 0, size);
    };
    const Node best = *std::ranges::min_element(absent.rbegin(), absent.rend(), {}, cost);
    order.insert(order.begin(), best);
    std::erase(absent, best);
  }
  return order;
}

void expect_plain_reinsertion(const Graph& graph, std::vector<Node> order, NodeCount stop,
                              Reinsertion rule) {
  const TracedOrder traced = trace_order(graph, order, stop, rule, {}, 1 + order.size() % 2);
  std::vector<Node> actual;
  actual.reserve(traced.positions.size());
  for (const std::uint32_t position : traced.positions) actual.push_back(order[position]);

  order.resize(evaluate(graph, order, Amount(stop)).removed);
  std::vector<Node> expected = reinsert_plainly(graph, order, rule);
  const Curve curve = evaluate(graph, expected, Amount(stop));
  expected.resize(curve.removed);
  EXPECT_EQ(actual, expected);
  EXPECT_EQ(traced.curve.largest, curve.largest);
  EXPECT_EQ(traced.curve.second_largest, curve.second_largest);
}

}  // namespace

TEST(Curve, MatchesRecountingAfterEveryRemoval) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = any_graph(120, seed);
    const std::vector<Node> order = shuffled_nodes(graph, seed);
    const Curve curve = evaluate(graph, order, Amount(1));
    for (std::size_t rank = 0; rank <= curve.removed; ++rank) {
      const auto sizes = component_sizes(graph, std::span(order).first(rank));
      ASSERT_EQ(curve.largest[rank], sizes[0]) << seed;
      ASSERT_EQ(curve.second_largest[rank], sizes[1]) << seed;
    }
  }
}

TEST(Curve, MeasuresAPath) {
  const Curve curve = evaluate(path(10), std::vector<Node>{0, 5, 2, 7, 9}, Amount(2));
  EXPECT_EQ(curve.largest, (std::vector<NodeCount>{10, 9, 4, 4, 2}));
  EXPECT_DOUBLE_EQ(curve.q_c, 0.4);
  EXPECT_DOUBLE_EQ(curve.q_c_peak, 0.2);
  EXPECT_DOUBLE_EQ(curve.area, 0.19);
  EXPECT_FALSE(evaluate(path(10), std::vector<Node>{0}, Amount(2)).reached_stop);
}

TEST(Curve, RefusesABadOrder) {
  EXPECT_TRUE(fails_with("twice", [] { evaluate(path(3), std::vector<Node>{1, 1}); }));
  EXPECT_TRUE(fails_with("has 3 nodes", [] { evaluate(path(3), std::vector<Node>{3}); }));
}

TEST(Reinsertion, MatchesThePlainGreedyRule) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = any_graph(seed < 30 ? 150 : 500, seed);
    for (const Reinsertion rule : {Reinsertion::clusters, Reinsertion::size}) {
      expect_plain_reinsertion(graph, shuffled_nodes(graph, seed),
                               static_cast<NodeCount>(1 + seed % 9), rule);
    }
  }
}

TEST(Reinsertion, MatchesItWhereLargeComponentsMerge) {
  for (const Graph& graph : {lattice(32), hubs(1500, 2, 1), erdos_renyi(1200, 3, 1)}) {
    const auto order = dismantle(graph, {.reinsert = Reinsertion::none}).order;
    for (const Reinsertion rule : {Reinsertion::clusters, Reinsertion::size}) {
      expect_plain_reinsertion(graph, order, 15, rule);
      expect_plain_reinsertion(graph, shuffled_nodes(graph, 1), 100, rule);
    }
  }
}

}  // namespace optiperc::test

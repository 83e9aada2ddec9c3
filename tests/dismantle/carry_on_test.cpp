#include <algorithm>

#include "dismantle/methods.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace optiperc::test {
namespace {

bool is_head_of(const std::vector<Node>& head, const std::vector<Node>& order) {
  return head.size() <= order.size() && std::equal(head.begin(), head.end(), order.begin());
}

}  // namespace

TEST(Budget, TakesTheHeadOfEachMethodsOrderAndCarriesItPastTheStop) {
  const Graph graph = side_by_side({hubs(90, 2, 1), lattice(5), Graph(3, {})});
  for (const Method& method : methods()) {
    if (method.answer == Answer::set) continue;
    for (const Reinsertion rule : {Reinsertion::none, Reinsertion::clusters}) {
      Options options{.method = std::string(method.name), .stop = Amount(20), .reinsert = rule};
      const std::vector<Node> usual = dismantle(graph, options).order;
      options.budget = Allowance("100%");
      const Result whole = dismantle(graph, options);
      EXPECT_TRUE(is_head_of(usual, whole.order)) << method.name;
      EXPECT_EQ(whole.curve.largest.back(), 0U);
      for (const std::size_t count : {std::size_t{3}, usual.size() + 5}) {
        options.budget = Allowance(static_cast<double>(count));
        const Result result = dismantle(graph, options);
        EXPECT_EQ(result.order.size(), std::min<std::size_t>(count, graph.node_count()));
        EXPECT_TRUE(is_head_of(result.order, whole.order)) << method.name;
        EXPECT_EQ(result.curve.largest.back(), component_sizes(graph, result.order)[0]);
        EXPECT_EQ(result.curve.reached_stop, count > 3);
      }
    }
  }
}

TEST(Budget, GoesOnAsTheMethodWouldWithALowerStop) {
  const Graph graph = hubs(200, 2, 2);
  for (const char* method : {"ci", "hda", "pagerank"}) {
    Options options{
        .method = method, .batch = Amount(7), .stop = Amount(1), .reinsert = Reinsertion::none};
    const Result full = dismantle(graph, options);
    options.stop = Amount(100);
    options.budget = Allowance(static_cast<double>(full.order.size()));
    const Result carried = dismantle(graph, options);
    EXPECT_EQ(carried.order, full.order);
    EXPECT_EQ(carried.scores, full.scores);
    EXPECT_EQ(carried.centralities, full.centralities);
  }
}

TEST(Budget, IsATotalCostAndPassesOverProtectedNodes) {
  // By degree the order is 1, 2, 3, 0, 4.
  Options options{.method = "hd", .costs = {1, 2, 4, 3, 1}, .budget = Allowance(6.5)};
  EXPECT_EQ(dismantle(path(5), options).order, (std::vector<Node>{1, 2}));
  options.protect = {2};
  EXPECT_EQ(dismantle(path(5), options).order, (std::vector<Node>{1, 3, 0}));
  options.budget = Allowance("50%");
  EXPECT_EQ(dismantle(path(5), options).order, (std::vector<Node>{1, 3}));
}

TEST(StopZero, CarriesEveryMethodToTheLastNode) {
  const Graph graph = side_by_side({hubs(40, 2, 1), Graph(2, {})});
  for (const Method& method : methods()) {
    Options options{.method = std::string(method.name), .stop = Amount(1)};
    if (method.honours("effort")) options.effort = 0.01;
    const std::vector<Node> usual = dismantle(graph, options).order;
    options.stop = Amount::zero();
    const Result result = dismantle(graph, options);
    EXPECT_EQ(result.order.size(), graph.node_count()) << method.name;
    EXPECT_TRUE(is_head_of(usual, result.order)) << method.name;
    EXPECT_TRUE(result.curve.reached_stop);
  }
  EXPECT_TRUE(fails_with("count from 1", [&] { dismantle(graph, {.batch = Amount::zero()}); }));
}

}  // namespace optiperc::test

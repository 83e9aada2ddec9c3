#include <algorithm>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace optiperc::test {
namespace {

/// Each batch must be the top of the centrality of all that was left before it.
void expect_recomputed(const Graph& graph, const Options& options) {
  const Result result = dismantle(graph, options);
  const std::size_t batch = options.batch.of(graph.node_count());
  EXPECT_TRUE(result.curve.reached_stop);
  for (std::size_t first = 0; first < result.order.size(); first += batch) {
    std::vector<Node> places(graph.node_count(), 0);
    for (const Node node : std::span(result.order).first(first)) places[node] = kNoNode;
    Node count = 0;
    for (Node& place : places) place = place == kNoNode ? kNoNode : count++;
    const Graph left = mapped_graph(graph, places, count);
    const std::vector<double> values = centralities(left, {.method = options.method});
    std::vector<double> top;
    for (Node node = 0; node < count; ++node) {
      if (left.degree(node) > 0) top.push_back(values[node]);
    }
    std::ranges::sort(top, std::greater<>());
    for (std::size_t rank = first; rank < std::min(first + batch, result.order.size()); ++rank) {
      EXPECT_NEAR(values[places[result.order[rank]]], top[rank - first], 1e-6) << options.method;
      EXPECT_NEAR(result.centralities[rank], top[rank - first], 1e-6) << options.method;
    }
  }
}

}  // namespace

TEST(Adaptive, MatchesRecomputingOnTheWholeGraph) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Graph graph = side_by_side({any_graph(40, seed), hubs(30, 2, seed)});
    for (const char* method : {"betweenness", "closeness", "kcore", "pagerank", "eigenvector"}) {
      expect_recomputed(graph, {.method = method,
                                .batch = Amount(seed % 2 == 0 ? 1 : 4),
                                .stop = Amount(seed < 4 ? 1 : 5),
                                .threads = 1,
                                .adaptive = true});
    }
  }
}

TEST(Adaptive, BreaksTiesByNumberWhateverTheRounding) {
  const Options options{.method = "betweenness", .stop = Amount(3), .adaptive = true};
  EXPECT_EQ(dismantle(ring(16), options).order, (std::vector<Node>{0, 8, 4, 12}));
}

TEST(Adaptive, MakesHighDegreeAdaptiveAndHonoursABudget) {
  const Graph graph = hubs(200, 2, 1);
  EXPECT_EQ(dismantle(graph, {.method = "hd", .adaptive = true}).order,
            dismantle(graph, {.method = "hda"}).order);
  Options options{.method = "closeness", .stop = Amount(1), .adaptive = true};
  const std::vector<Node> head = dismantle(graph, options).order;
  options.stop = Amount(150);
  options.budget = Allowance(static_cast<double>(head.size()));
  EXPECT_EQ(dismantle(graph, options).order, head);
}

}  // namespace optiperc::test

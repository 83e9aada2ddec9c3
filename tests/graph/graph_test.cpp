#include <set>

#include "graph/limits.hpp"
#include "graph/storage.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/random.hpp"

namespace optiperc::test {

TEST(Threads, BuildTheRowsThatSetsWould) {
  constexpr NodeCount kNodes = 3000;
  Random random(1);
  std::vector<Edge> edges(70'000);
  std::vector<std::set<Node>> expected(kNodes);
  for (Edge& edge : edges) {
    edge = {random.below(kNodes), random.below(kNodes / 10)};
    if (edge.from == edge.to) continue;
    expected[edge.from].insert(edge.to);
    expected[edge.to].insert(edge.from);
  }
  const Adjacency rows = build_adjacency(kNodes, edges, 3);
  for (Node node = 0; node < kNodes; ++node) {
    ASSERT_EQ(std::vector(rows.neighbours.begin() + rows.offsets[node],
                          rows.neighbours.begin() + rows.offsets[node + 1]),
              std::vector(expected[node].begin(), expected[node].end()));
  }
}

TEST(Graph, RefusesWhatCannotBe) {
  EXPECT_TRUE(fails_with("names node 3", [] { Graph(3, std::vector<Edge>{{0, 3}}); }));
  EXPECT_TRUE(fails_with("past the limit", [] { Graph(kMaxNodes + 1, {}); }));
  EXPECT_TRUE(fails_with("not enough memory", [] { require_memory(std::size_t{1} << 60); }));
}

TEST(ErdosRenyi, HasTheEdgesAskedFor) {
  EXPECT_EQ(erdos_renyi(1000, 3.5, 1).edge_count(), 1750U);
  EXPECT_EQ(erdos_renyi(1000, 30, 1).edge_count(), 15'000U);
  EXPECT_EQ(erdos_renyi(20, 19, 1).edge_count(), 190U);
  EXPECT_EQ(erdos_renyi(7, 0, 1).node_count(), 7U);
}

TEST(ErdosRenyi, HasPoissonDegrees) {
  const Graph graph = erdos_renyi(50'000, 3.5, 2);
  double isolated = 0;
  for (Node node = 0; node < graph.node_count(); ++node)
    isolated += graph.degree(node) == 0 ? 1 : 0;
  EXPECT_NEAR(isolated / 50'000, 0.0302, 0.003);
}

}  // namespace optiperc::test

#include <gtest/gtest.h>

#include <numeric>

#include "support/graphs.hpp"

namespace optiperc::test {

TEST(Threads, DoNotChangeACentrality) {
  const Graph small = side_by_side({hubs(400, 2, 1), lattice(9)});
  const Graph large = erdos_renyi(20'000, 3, 1);
  for (const auto& [method, graph] :
       {std::pair("pagerank", large), std::pair("eigenvector", hubs(4200, 1, 1)),
        std::pair("closeness", small), std::pair("betweenness", small)}) {
    EXPECT_TRUE(centralities(graph, {.method = method, .threads = 1}) ==
                centralities(graph, {.method = method, .threads = 3}))
        << method;
  }
}

TEST(Betweenness, CountsMorePathsThanADoubleHolds) {
  // A chain of 1,100 diamonds has 2^1100 shortest paths from end to end.
  std::vector<Edge> edges;
  for (Node joint = 0; joint < 3300; joint += 3) {
    for (const Node side : {joint + 1, joint + 2})
      edges.insert(edges.end(), {{joint, side}, {side, joint + 3}});
  }
  EXPECT_NEAR(centralities(Graph(3301, edges), {.method = "betweenness"})[1650], 1650.0 * 1650 + 1,
              1e-3);
}

TEST(Sampling, EstimatesTheWhole) {
  const Graph graph = erdos_renyi(1500, 5, 1);
  for (const char* method : {"closeness", "betweenness"}) {
    const auto exact = centralities(graph, {.method = method});
    const auto sampled = centralities(graph, {.method = method, .samples = 300});
    EXPECT_NE(sampled, exact);
    EXPECT_NEAR(
        std::reduce(sampled.begin(), sampled.end()) / std::reduce(exact.begin(), exact.end()), 1,
        0.03);
  }
}

TEST(Generators, KeepTheirDegrees) {
  for (const auto& [nodes, degree] :
       {std::pair(1000U, 3U), std::pair(6U, 2U), std::pair(20U, 9U), std::pair(12U, 11U)}) {
    const Graph graph = random_regular(nodes, degree, 1);
    ASSERT_EQ(graph.node_count(), nodes);
    for (Node node = 0; node < nodes; ++node) ASSERT_EQ(graph.degree(node), degree);
  }
  const Graph graph = scale_free(40'000, 3, 2, 200, 1);
  std::vector<double> counts(201, 0);
  for (Node node = 0; node < graph.node_count(); ++node) ++counts.at(graph.degree(node));
  EXPECT_EQ(counts[0] + counts[1], 0);
  EXPECT_NEAR(counts[2] / counts[4], 8, 0.4);
}

}  // namespace optiperc::test

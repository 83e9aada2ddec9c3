#include <gtest/gtest.h>

#include <numeric>

#include "ranking/path_counter.hpp"
#include "ranking/path_lanes.hpp"
#include "support/graphs.hpp"
#include "support/vector_paths.hpp"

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

TEST(Betweenness, LanesGiveOneSourcesSumsToTheBitOnEveryVectorPath) {
  std::size_t paid = 0;
  on_each_vector_path([&] {
    PathLanes lanes;
    // The lattice's paths outnumber 2^53, so the order of each sum shows.
    for (const Graph& graph : {hubs(600, 3, 1), erdos_renyi(500, 5, 1), lattice(40), clique(20)}) {
      for (const std::vector<Node>& sources :
           {std::vector<Node>{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
            std::vector<Node>{41, 0, 2, 80, 82, 1, 40, 42, 81, 3, 43, 83}}) {
        if (std::ranges::max(sources) >= graph.node_count()) continue;
        std::vector<double> together(graph.node_count(), 0.5);
        std::vector<double> one_by_one = together;
        if (lanes.add_dependencies(graph, sources, together)) {
          ++paid;
          for (const Node source : sources)
            PathCounter<double>().add_dependencies(graph, source, one_by_one);
        }
        EXPECT_EQ(together, one_by_one);
      }
      lanes = {};
    }
  });
  EXPECT_GE(paid, 4 * vector_paths().size());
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

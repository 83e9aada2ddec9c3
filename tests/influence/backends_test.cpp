#include <gtest/gtest.h>

#include <algorithm>

#include "influence/backend.hpp"
#include "support/graphs.hpp"
#include "support/random.hpp"

namespace optiperc::test {

const Monitor kSilent;

struct BackendCase {
  const char* name;
  std::unique_ptr<InfluenceBackend> (*open)(const Graph&, std::uint32_t radius);
};

class Backends : public testing::TestWithParam<BackendCase> {
 protected:
  /// Steps the backend and the reference through a whole run.
  static void expect_reference_run(const Graph& graph, std::uint32_t radius, NodeCount batch) {
    SCOPED_TRACE(testing::Message() << "radius " << radius << ", batch " << batch);
    const auto expected = make_reference_backend(graph, radius, kSilent);
    const auto actual = GetParam().open(graph, radius);
    const NodeCount stop = 1 + graph.node_count() / 10;
    for (int round = 0;; ++round) {
      if (round % 8 == 0) {
        ASSERT_EQ(actual->scores(), expected->scores());
        ASSERT_EQ(actual->component_labels(), expected->component_labels());
        ASSERT_EQ(actual->has_component_above(stop), expected->has_component_above(stop));
      }
      const auto picks = expected->select(batch);
      ASSERT_TRUE(std::ranges::equal(actual->select(batch), picks)) << "round " << round;
      if (picks.empty()) break;
      expected->remove_selected();
      actual->remove_selected();
    }
  }
};

TEST_P(Backends, ScoreAWorkedExample) {
  // A triangle 0 1 2, a tail 2 3 4, and two leaves on 4.
  const Graph graph(8, std::vector<Edge>{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {4, 6}});
  EXPECT_EQ(GetParam().open(graph, 0)->scores(), (std::vector<Score>{1, 1, 4, 1, 4, 0, 0, 0}));
  EXPECT_EQ(GetParam().open(graph, 1)->scores(), (std::vector<Score>{3, 3, 6, 4, 2, 0, 0, 0}));
  EXPECT_EQ(GetParam().open(graph, 2)->scores(), (std::vector<Score>{1, 1, 4, 2, 4, 0, 0, 0}));
  EXPECT_EQ(GetParam().open(graph, 3)->scores(), (std::vector<Score>{2, 2, 0, 0, 4, 0, 0, 0}));
}

TEST_P(Backends, MatchTheReferenceOnAwkwardGraphs) {
  for (const auto& [name, graph] : awkward_graphs()) {
    SCOPED_TRACE(name);
    for (const std::uint32_t radius : {0U, 1U, 2U, 3U, 4U, 9U, UINT32_MAX}) {
      for (const NodeCount batch : {1U, 7U, UINT32_MAX}) expect_reference_run(graph, radius, batch);
    }
  }
}

TEST_P(Backends, MatchTheReferenceOnRandomGraphs) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed, 1);
    const std::uint32_t radius = seed % 7 == 0 ? 8 + random.below(8U) : 1 + random.below(5U);
    expect_reference_run(any_graph(200, seed), radius, seed % 3 == 0 ? 1 : 2 + random.below(20U));
  }
}

TEST_P(Backends, MatchTheReferenceAroundHubs) {
  for (const std::uint32_t radius : {2U, 3U, 4U}) expect_reference_run(hubs(900, 3, 1), radius, 40);
}

INSTANTIATE_TEST_SUITE_P(All, Backends,
                         testing::Values(BackendCase{"reference",
                                                     [](const Graph& graph, std::uint32_t radius) {
                                                       return make_reference_backend(graph, radius,
                                                                                     kSilent);
                                                     }},
                                         BackendCase{"cpu",
                                                     [](const Graph& graph, std::uint32_t radius) {
                                                       return make_cpu_backend(graph, radius, 1,
                                                                               kSilent);
                                                     }}),
                         [](const auto& instance) { return instance.param.name; });

}  // namespace optiperc::test

#include <gtest/gtest.h>

#include <algorithm>

#include "dismantle/methods.hpp"
#include "ranking/bpd.hpp"
#include "ranking/corehd.hpp"
#include "support/graphs.hpp"

namespace optiperc::test {
namespace {

/// Degrees in the 2-core of the graph without `absent`, by peeling until nothing changes.
std::vector<std::ptrdiff_t> core_degrees(const Graph& graph, std::span<const Node> absent) {
  std::vector<std::ptrdiff_t> degrees(graph.node_count(), 2);
  for (const Node node : absent) degrees[node] = 0;
  for (std::vector<std::ptrdiff_t> before; before != degrees;) {
    before = degrees;
    for (Node node = 0; node < graph.node_count(); ++node) {
      const auto degree = std::ranges::count_if(graph.neighbours(node),
                                                [&](Node other) { return degrees[other] > 0; });
      degrees[node] = degrees[node] > 0 && degree > 1 ? degree : 0;
    }
  }
  return degrees;
}

}  // namespace

TEST(CoreHd, AlwaysTakesTheHighestDegreeInTheCore) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = any_graph(150, seed);
    const std::vector<Node> removed = decycle_by_core_degree(graph, seed, {}).removed;
    for (std::size_t rank = 0; rank < removed.size(); ++rank) {
      const auto degrees = core_degrees(graph, std::span(removed).first(rank));
      ASSERT_EQ(degrees[removed[rank]], std::ranges::max(degrees));
    }
    EXPECT_EQ(std::ranges::max(core_degrees(graph, removed)), 0);
  }
}

TEST(Bpd, LeavesAForestWithFewerNodesThanCoreHd) {
  const Graph graph = erdos_renyi(3000, 3.5, 1);
  const Decycling found = decycle_by_beliefs(graph, {}, {});
  EXPECT_EQ(std::ranges::max(core_degrees(graph, found.removed)), 0);
  EXPECT_EQ(found.removed.size() + found.forest.size(), 3000U);
  EXPECT_LT(found.removed.size(), decycle_by_core_degree(graph, 1, {}).removed.size());
}

TEST(Methods, AllReachTheStopOnAwkwardGraphs) {
  for (const Method& method : methods()) {
    for (const auto& [name, graph] : awkward_graphs()) {
      Options options{.method = std::string(method.name), .stop = Amount(2)};
      if (method.name == "best") options.effort = 0.01;
      EXPECT_LE(component_sizes(graph, dismantle(graph, options).order)[0], 2U)
          << method.name << " on " << name;
    }
  }
}

TEST(Methods, ThoseAfterCiRemoveFewerNodes) {
  const Graph graph = erdos_renyi(10'000, 3.5, 1);
  const std::size_t by_ci = dismantle(graph, {.reinsert = Reinsertion::size}).curve.removed;
  for (const char* method : {"bpd", "corehd", "ei"}) {
    EXPECT_LT(dismantle(graph, {.method = method}).curve.removed, by_ci) << method;
  }
}

}  // namespace optiperc::test

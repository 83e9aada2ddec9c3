#include <algorithm>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace optiperc::test {

TEST(Threads, DoNotChangeTheOrder) {
  for (const Graph& graph : {erdos_renyi(6000, 3.5, 1), hubs(1200, 3, 1), hubs(5000, 1, 1)}) {
    for (const std::uint32_t radius : {2U, 3U, 4U}) {
      Options options{
          .radius = radius, .batch = Amount("5%"), .backend = Backend::cpu, .threads = 1};
      const Result serial = dismantle(graph, options);
      options.threads = 3;
      const Result threaded = dismantle(graph, options);
      EXPECT_EQ(threaded.order, serial.order);
      EXPECT_EQ(threaded.scores, serial.scores);
    }
  }
}

TEST(Dismantle, EndsAtTheFirstRankThatReachesTheStop) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Graph graph = any_graph(300, seed);
    const auto stop = static_cast<NodeCount>(1 + seed % 7);
    const Result result = dismantle(
        graph,
        {.batch = Amount(9), .stop = Amount(stop), .reinsert = static_cast<Reinsertion>(seed % 3)});
    const std::span order(result.order);
    EXPECT_LE(component_sizes(graph, order)[0], stop);
    if (order.empty()) continue;
    EXPECT_GT(component_sizes(graph, order.first(order.size() - 1))[0], stop);
  }
}

TEST(Dismantle, KeepsEachScoreWithItsNodeThroughReinsertion) {
  const Graph graph = erdos_renyi(2000, 4, 3);
  const Result plain = dismantle(graph, {.reinsert = Reinsertion::none});
  const Result refined = dismantle(graph, {.reinsert = Reinsertion::size});
  ASSERT_LT(refined.order.size(), plain.order.size());
  for (std::size_t rank = 0; rank < refined.order.size(); ++rank) {
    const auto picked = std::ranges::find(plain.order, refined.order[rank]) - plain.order.begin();
    EXPECT_EQ(refined.scores[rank], plain.scores.at(static_cast<std::size_t>(picked)));
  }
}

TEST(Dismantle, ReachesThePapersThresholdOnErdosRenyi) {
  const Graph graph = erdos_renyi(200'000, 3.5, 1);
  EXPECT_NEAR(dismantle(graph, {.radius = 3, .reinsert = Reinsertion::none}).curve.q_c, 0.205,
              0.005);
}

TEST(Dismantle, WarnsOfARadiusBeyondTheDiameter) {
  std::string notes;
  const Monitor monitor{.on_note = [&](std::string_view note) { notes += note; }};
  const Graph graph = erdos_renyi(5000, 4, 1);
  EXPECT_TRUE(dismantle(graph, {.backend = Backend::cpu}, monitor).curve.reached_stop);
  EXPECT_EQ(notes, "");
  const Options far{.radius = 5000, .batch = Amount("1%"), .backend = Backend::cpu};
  EXPECT_TRUE(dismantle(graph, far, monitor).curve.reached_stop);
  EXPECT_NE(notes.find("told no nodes apart"), std::string::npos);
}

TEST(Dismantle, CanBeCancelled) {
  const std::atomic<bool> cancel = true;
  EXPECT_TRUE(fails_with("interrupted", [&] { dismantle(lattice(10), {}, {.cancel = &cancel}); }));
}

}  // namespace optiperc::test

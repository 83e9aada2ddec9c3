#include "emulator/emulated_gpu.hpp"
#include "emulator/simt.hpp"
#include "influence/adaptive_loop.hpp"
#include "influence/comparison.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/monitoring.hpp"

namespace optiperc::test {

class CudaDriver : public testing::Test {
 protected:
  void SetUp() override { simt::machine = {}; }
  void TearDown() override { simt::machine = {}; }

  std::unique_ptr<InfluenceBackend> open(const Graph& graph) {
    return emulated_gpu::make_backend(graph, 3, {.counts = &counts}, monitor);
  }

  void run(const Graph& graph, NodeCount batch) {
    AdaptiveRun whole;
    run_adaptive_loop(*open(graph), batch, graph.node_count() / 100 + 1, whole, [] {});
  }

  static double busy_lanes() {
    return share(simt::machine.busy_expansion_lanes, simt::machine.expansion_lanes);
  }

  Monitor monitor;
  GpuCounts counts;
};

TEST_F(CudaDriver, PrunesAndKeepsLanesBusyOnErdosRenyi) {
  run(erdos_renyi(4000, 3.5, 1), 4);
  EXPECT_LE(counts.searches, 5U * 4000);
  EXPECT_GE(busy_lanes(), 0.5);
}

TEST_F(CudaDriver, KeepsLanesBusyAroundHubs) {
  run(hubs(1500, 2, 1), 15);
  EXPECT_GT(counts.overflows, 0U);
  EXPECT_GE(busy_lanes(), 0.5);
}

TEST_F(CudaDriver, ARoundAllocatesNothingAndCopiesLittle) {
  const auto backend = open(erdos_renyi(5000, 3.5, 1));
  simt::machine = {};
  for (int round = 0; round < 5; ++round) {
    ASSERT_EQ(backend->select(10).size(), 10U);
    backend->remove_selected();
    ASSERT_TRUE(backend->has_component_above(50));
  }
  EXPECT_EQ(simt::machine.allocations, 0U);
  EXPECT_LT(simt::machine.bytes_copied, 5U * 1000);
}

TEST_F(CudaDriver, LabelsALongPathInFewSweeps) {
  const std::vector<Node> nodes = shuffled_nodes(Graph(20'000, {}), 1);
  std::vector<Edge> shuffled;
  std::vector<Edge> ordered;
  for (Node step = 1; step < nodes.size(); ++step) {
    shuffled.push_back({nodes[step - 1], nodes[step]});
    ordered.push_back({step - 1, step});
  }
  for (const auto& edges : {shuffled, ordered}) {
    counts = {};
    EXPECT_EQ(open(Graph(20'000, edges))->component_labels(), std::vector<Node>(20'000, 0));
    EXPECT_LE(counts.component_sweeps, 30U);
  }
}

TEST_F(CudaDriver, ReportsAFailureOfAnyCall) {
  run(star(300), 100);
  const std::int64_t calls = -simt::machine.calls_until_failure;
  ASSERT_GT(calls, 40);
  for (std::int64_t call = 1; call <= calls; ++call) {
    simt::machine = {.calls_until_failure = call};
    EXPECT_TRUE(fails_with("CUDA failed while", [&] { run(star(300), 100); })) << call;
  }
}

TEST_F(CudaDriver, FitsScratchToMemoryOrSaysWhatItNeeds) {
  const Graph graph = hubs(600, 3, 1);
  const auto expected = make_cpu_backend(graph, 3, 1, monitor);
  simt::machine.memory_bytes = 1000;
  std::size_t needed = 0;
  try {
    open(graph);
  } catch (const Error& error) {
    const std::string message = error.what();
    EXPECT_NE(message.find("1000 (1.0 kB) are free"), std::string::npos);
    needed = std::stoul(message.substr(message.find("needs") + 6));
  }
  simt::machine.memory_bytes = needed;
  EXPECT_TRUE(std::ranges::equal(open(graph)->select(30), expected->select(30)));
  EXPECT_GT(counts.overflows, 0U);
}

TEST(Comparison, NoticesAnyDifferenceButNotACutShortRun) {
  const auto trial = [](bool is_complete, std::vector<Node> order, std::vector<Score> scores) {
    return BackendTrial{.backend = Backend::cpu,
                        .is_complete = is_complete,
                        .run = {.order = std::move(order), .scores = std::move(scores)}};
  };
  const BackendTrial whole = trial(true, {4, 2}, {9, 3});
  EXPECT_TRUE(agree(whole, trial(false, {4}, {9})));
  EXPECT_FALSE(agree(whole, trial(true, {4}, {9})));
  EXPECT_FALSE(agree(whole, trial(true, {4, 1}, {9, 3})));
  EXPECT_FALSE(agree(whole, trial(false, {4}, {8})));
}

}  // namespace optiperc::test

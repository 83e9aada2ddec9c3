// Every engine draws the same samples, and so gives the same seeds.

#include "seeding/cascades/coverage.hpp"
#include "seeding/seeding.hpp"
#include "support/cards.hpp"
#include "support/graphs.hpp"

#include "gpu/cards.hpp"

namespace optiperc::test {
namespace {

/// Sorted, so that the order of an engine's work does not show.
std::vector<std::vector<Node>> sorted_sets(const std::vector<NodeSets>& blocks) {
  std::vector<std::vector<Node>> sets;
  for (const NodeSets& block : blocks) {
    for (std::size_t set = 0; set < block.size(); ++set)
      std::ranges::sort(sets.emplace_back(block[set].begin(), block[set].end()));
  }
  std::ranges::sort(sets);
  return sets;
}

Network with_probabilities(const Graph& graph, bool directed, double most) {
  Network network{graph, directed, edges_of(graph)};
  Random random(1);
  for (Edge& arc : network.arcs) {
    if (random.below(2U) == 0) std::swap(arc.from, arc.to);
    network.probabilities.push_back(most * random.uniform());
  }
  return network;
}

std::vector<CascadeModel> models_on(const Graph& graph) {
  const Arcs plain({graph});
  return {{plain, SeedModel::ic},
          {plain, SeedModel::lt},
          {plain, SeedModel::ic, 0.6},
          {Arcs(with_probabilities(graph, false, 0.5)), SeedModel::ic},
          {Arcs(with_probabilities(graph, true, 1)), SeedModel::ic},
          {Arcs(with_probabilities(graph, true, 0.02)), SeedModel::lt}};
}

}  // namespace

class Samplers : public OnEmulator {
 protected:
  void expect_reference_samples(const Graph& graph, std::uint32_t count) {
    for (const CascadeModel& model : models_on(graph)) {
      const ReverseTable table(model);
      const auto reference = open_reference_sampler(table, monitor);
      const std::array engines{open_cpu_sampler(table, 2, monitor),
                               rig.platform->samples(graph, table, rig.settings, monitor)};
      const SampleRange range{graph.edge_count(), count};
      for (const Node anchor : {kNoNode, Node{0}}) {
        const auto expected = sorted_sets(reference->reverse_sets(range, anchor, 1));
        for (const auto& engine : engines)
          EXPECT_TRUE(sorted_sets(engine->reverse_sets(range, anchor, 1)) == expected);
      }
      if (!model.is_bond_percolation()) continue;
      const EdgeTable edges(model);
      const auto expected = sorted_sets(reference->components({7, 3}, edges));
      for (const auto& engine : engines)
        EXPECT_TRUE(sorted_sets(engine->components({7, 3}, edges)) == expected);
    }
  }

  auto answer(const Graph& graph, SeedOptions options, Backend backend) {
    options.backend = backend;
    const SeedResult result = seed_on(&rig, {graph}, options, monitor);
    ran_on = result.options.backend;
    return std::tuple(result.order, result.spreads, result.guarantee, result.samples);
  }

  Backend ran_on = Backend::automatic;
};

TEST_F(Samplers, DrawTheReferenceSamples) {
  GpuCounts counts;
  rig.settings = {.arcs_per_launch = 8192, .counts = &counts};
  expect_reference_samples(side_by_side({star(100), hubs(200, 3, 1), Graph(3, {})}), 70);
  EXPECT_GT(counts.overflows, 0U);
  rig.settings = {};
  for (const Graph& graph : {path(2), clique(12)}) expect_reference_samples(graph, 70);
}

TEST_F(Samplers, DrawTheReferenceSamplesOnRealCuda) {
  rig.platform = &gpu::platform();
  try {
    find_card(*rig.platform, 0);
  } catch (const Error& error) {
    GTEST_SKIP() << error.what();
  }
  expect_reference_samples(hubs(5000, 3, 1), 3000);
}

TEST_F(Samplers, GiveTheSameSeedsOnEveryBackend) {
  simt::machine.checks_races = false;
  const Graph graph = hubs(700, 3, 1);
  for (SeedOptions options : {SeedOptions{.model = SeedModel::ic},
                              {.model = SeedModel::lt},
                              {.model = SeedModel::ic, .probability = 0.7}}) {
    options.budget = Amount(5);
    options.effort = 1e-4;
    const auto expected = answer(graph, options, Backend::cpu);
    for (const Backend backend : {Backend::cuda, Backend::reference}) {
      EXPECT_TRUE(answer(graph, options, backend) == expected);
      EXPECT_EQ(ran_on, backend);
    }
  }
}

}  // namespace optiperc::test

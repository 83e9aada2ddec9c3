// Belief propagation against enumeration on trees, and against sampling on graphs with cycles.

#include <array>
#include <utility>

#include "support/files.hpp"
#include "support/random.hpp"
#include "theory/bp/lanes.hpp"
#include "theory/bp/solver.hpp"
#include "theory/plain_theory.hpp"

namespace optiperc::test {
namespace {

/// The expected number infected, by iterating the paper's equations for one set of vaccines.
double plain_infected(const Graph& graph, const bp::Model& model, const std::vector<bool>& immune) {
  const NodeCount nodes = graph.node_count();
  std::vector<double> sent(std::size_t{nodes} * nodes, 0);
  const auto risk = [&](Node node, Node without) {
    double escape = 1 - model.initial;
    for (const Node other : graph.neighbours(node))
      escape *= other == without ? 1 : 1 - model.transmission * sent[other * nodes + node];
    return immune[node] ? 0 : 1 - escape;
  };
  for (double change = 1; change > 1e-5;) {
    change = 0;
    for (Node node = 0; node < nodes; ++node) {
      for (const Node other : graph.neighbours(node)) {
        const double now = risk(node, other);
        change = std::max(change, now - std::exchange(sent[node * nodes + other], now));
      }
    }
  }
  double total = 0;
  for (Node node = 0; node < nodes; ++node) total += risk(node, node);
  return total;
}

bp::Solution enumerated(const Graph& graph, const bp::Model& model) {
  const NodeCount nodes = graph.node_count();
  bp::Solution exact{std::vector<double>(nodes)};
  double total = 0;
  for (std::uint32_t set = 0; set < 1U << nodes; ++set) {
    std::vector<bool> immune(nodes);
    for (Node node = 0; node < nodes; ++node) immune[node] = (set >> node & 1) != 0;
    const double infected = plain_infected(graph, model, immune);
    const double weight = std::exp(-model.beta * (infected + model.price * std::popcount(set)));
    total += weight;
    exact.infected += weight * infected / nodes;
    for (Node node = 0; node < nodes; ++node) exact.marginals[node] += immune[node] ? weight : 0;
  }
  exact.infected /= total;
  for (double& chance : exact.marginals) {
    chance /= total;
    exact.immunised += chance / nodes;
  }
  exact.free_energy = -std::log(total) / model.beta / nodes;
  return exact;
}

/// The mean share infected with `count` vaccines, by Metropolis swaps.
double sampled_infected(const Graph& graph, const bp::Model& model, NodeCount count, int steps) {
  std::vector<Node> nodes = shuffled_nodes(graph, 1);
  const auto energy_now = [&] {
    std::vector<bool> immune(nodes.size());
    for (const Node node : std::span(nodes).first(count)) immune[node] = true;
    return plain_infected(graph, model, immune);
  };
  Random random(1);
  double energy = energy_now();
  double total = 0;
  for (int step = -steps / 4; step < steps; ++step) {
    Node& one = nodes[random.below(count)];
    Node& other = nodes[count + random.below(graph.node_count() - count)];
    std::swap(one, other);
    const double tried = energy_now();
    if (random.uniform() < std::exp(model.beta * (energy - tried))) {
      energy = tried;
    } else {
      std::swap(one, other);
    }
    if (step >= 0) total += energy;
  }
  return total / steps / graph.node_count();
}

Findings propagated(const Graph& graph, const bp::Model& model, Values values = {}) {
  values.insert(
      {{"initial", model.initial}, {"transmission", model.transmission}, {"beta", model.beta}});
  values[model.held_share ? "q" : "mu"] = model.held_share.value_or(model.price);
  return theory("bp", {.graph = &graph, .parameters = values});
}

/// Whether a run gives this warning, and does not call itself converged.
bool bp_warns(std::string_view warning, const Graph& graph, const Values& values) {
  std::string notes;
  const Monitor monitor{.on_note = [&](std::string_view line) { notes += line; }};
  return !theory("bp", {.graph = &graph, .parameters = values}, monitor).converged &&
         notes.find(warning) != std::string::npos;
}

constexpr std::array kEpidemics{bp::Model{0.1, 0.5, 3, 0.4}, bp::Model{0.1, 0.5, 10, 0.8},
                                bp::Model{0.01, 0.99, 10, 0.2}, bp::Model{0.4, 0.9, 1, 2},
                                bp::Model{0.3, 0, 3, -0.1}};

}  // namespace

TEST(BeliefPropagation, MatchesEnumerationOnTrees) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Graph forest = side_by_side({seed == 0 ? star(9) : random_tree(9, seed), path(1)});
    for (const bp::Model& model : kEpidemics) {
      const bp::Solution exact = enumerated(forest, model);
      const Findings findings = propagated(forest, model);
      EXPECT_TRUE(findings.converged);
      EXPECT_NEAR(findings.values.at("infected"), exact.infected, 0.001);
      for (Node node = 0; node < forest.node_count(); ++node)
        EXPECT_NEAR(findings.marginals[node], exact.marginals[node], 0.005);
      bp::Solver solver(forest, model, {24, 8}, bp::Start::infected);
      EXPECT_NEAR(solver.solve(50, {}).free_energy, exact.free_energy, 0.001);
    }
  }
}

TEST(BeliefPropagation, FindsThePriceThatHoldsTheDensity) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Graph tree = random_tree(10, seed);
    for (bp::Model model : kEpidemics) {
      model.held_share = 0.2;
      const Findings findings = propagated(tree, model);
      EXPECT_TRUE(findings.converged);
      model.price = findings.values.at("mu");
      const bp::Solution exact = enumerated(tree, model);
      EXPECT_NEAR(exact.immunised, 0.2, 0.003);
      EXPECT_NEAR(findings.values.at("infected"), exact.infected, 0.002);
    }
  }
}

TEST(BeliefPropagation, WithNoVaccinesGivesThePlainEpidemic) {
  // The marginals are 0 from the first sweep on, long before the messages settle.
  for (const Graph& graph : {star(13), star(80), erdos_renyi(100, 3.5, 1)}) {
    for (const bp::Model& model : {bp::Model{0.1, 0.5, 3, 50}, bp::Model{0.002, 0.1, 10, 50}}) {
      const double plain = plain_infected(graph, model, std::vector<bool>(graph.node_count()));
      const Findings findings = propagated(graph, model);
      EXPECT_TRUE(findings.converged);
      EXPECT_NEAR(findings.values.at("infected"), plain / graph.node_count(), 0.001);
    }
  }
}

TEST(BeliefPropagation, MatchesSamplingOnARandomGraph) {
  const Graph graph = erdos_renyi(100, 3.5, 1);
  const bp::Model model{
      .initial = 0.1, .transmission = 0.5, .beta = 3, .price = 0, .held_share = 0.2};
  const Findings findings = propagated(graph, model);
  EXPECT_TRUE(findings.converged);
  EXPECT_NEAR(findings.values.at("infected"), sampled_infected(graph, model, 20, 8000), 0.01);
}

TEST(BeliefPropagation, ChoosesTheStateOfLowerFreeEnergy) {
  const Graph graph = erdos_renyi(100, 3.5, 1);
  for (const auto& [price, is_contained] : {std::pair(2.8, true), std::pair(3.6, false)}) {
    const bp::Model model{0.1, 0.7, 3, price};
    const auto from = [&](bp::Start start) {
      return bp::Solver(graph, model, {12, 4}, start).solve(100, {}).infected;
    };
    ASSERT_GT(from(bp::Start::infected), from(bp::Start::immunised) + 0.3);
    // Immunising no one costs the whole epidemic, and containing it costs about a fifth in
    // vaccines.
    EXPECT_EQ(propagated(graph, model).values.at("infected") < 0.5, is_contained);
  }
}

TEST(BeliefPropagation, DampingAndRefiningKeepTheFixedPoint) {
  const Graph graph = erdos_renyi(60, 3.5, 2);
  const bp::Model model{0.1, 0.5, 3, 1.5};
  const bp::Solution direct =
      bp::Solver(graph, model, {16, 8}, bp::Start::immunised).solve(100, {});
  bp::Solver stepped(graph, model, {8, 4}, bp::Start::infected);
  stepped.solve(100, {});
  stepped.refine({16, 8});
  const bp::Solution damped = stepped.solve(100, {}, 0);
  EXPECT_TRUE(direct.settled && damped.settled);
  EXPECT_NEAR(damped.infected, direct.infected, 0.001);
  EXPECT_NEAR(damped.free_energy, direct.free_energy, 0.001);
}

TEST(BeliefPropagation, WarnsOfEachDoubt) {
  const Graph graph = erdos_renyi(100, 3.5, 1);
  EXPECT_TRUE(bp_warns("did not settle", graph, {{"q", 0.2}, {"sweeps", 2}}));
  EXPECT_TRUE(bp_warns("did not settle", graph, {{"mu", 50}, {"sweeps", 2}}));
  EXPECT_TRUE(bp_warns("raise --bins", graph, {{"q", 0.1}, {"bins", 6}}));
  EXPECT_TRUE(bp_warns("a second state", graph, {{"mu", 3.23}, {"transmission", 0.7}}));
}

TEST(BeliefPropagation, RangesRepeatTheSinglePointsOnAnyThreads) {
  const Graph graph = erdos_renyi(30, 3, 1);
  const Findings shares =
      theory("bp", {.graph = &graph, .parameters = {{"points", 2}}, .threads = 2});
  EXPECT_EQ(shares.trends[0].x, (std::vector{0.2, 0.4}));
  EXPECT_EQ(shares.trends[0].y[0], found("bp", "infected", &graph, {{"q", 0.2}}));

  const Findings prices =
      theory("bp", {.graph = &graph, .parameters = {{"mu-max", 2}, {"points", 2}}, .threads = 2});
  const Findings single = theory("bp", {.graph = &graph, .parameters = {{"mu", 1}}});
  EXPECT_EQ(prices.trends[1].y, (std::vector{1.0, 2.0}));
  EXPECT_EQ(prices.trends[0].x[0], single.values.at("q"));
  EXPECT_EQ(prices.trends[0].y[0], single.values.at("infected"));
  EXPECT_EQ(prices.trends[3].x[0], single.values.at("q_by_sign"));
  EXPECT_EQ(prices.trends[3].y[0], single.values.at("giant_by_sign"));
  EXPECT_TRUE(fails_with("--q and --mu-max", [&] {
    found("bp", "q", &graph, {{"q", 0.2}, {"mu-max", 2}});
  }));
  EXPECT_TRUE(fails_with("--mu and --points", [&] {
    found("bp", "q", &graph, {{"mu", 1}, {"points", 2}});
  }));
}

TEST(BeliefPropagation, RemovesTheNodesOfPositiveMagnetisation) {
  // Only the hub is worth a vaccine, which leaves the path as the largest component.
  const Graph graph = side_by_side({star(17), path(3)});
  const Findings findings = propagated(graph, {0.1, 0.5, 10, 1});
  EXPECT_DOUBLE_EQ(findings.values.at("q_by_sign"), 1.0 / 20);
  EXPECT_DOUBLE_EQ(findings.values.at("giant_by_sign"), 3.0 / 20);
}

TEST(BeliefPropagation, FastExponentialIsTheLibrarys) {
  for (int step = 0; step < 4000; ++step) {
    const float power = static_cast<float>(step) / -100;
    EXPECT_NEAR(bp::exp_of(bp::Lanes{} + power)[3] / std::exp(power), 1, 1e-5);
  }
}

}  // namespace optiperc::test

// The `bp` tool: solves at one share or price, or over a range, and judges how far each answer can
// be trusted. The messages themselves are in bp/.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "graph/components.hpp"
#include "support/monitoring.hpp"
#include "support/parallel.hpp"
#include "theory/bp/solver.hpp"
#include "theory/tools.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kDefaultBins = 24;
/// The weights bend so little along z that more points pay only beyond this many bins.
constexpr std::size_t kMostBinsForFewPoints = 32;
/// A range of shares ends here, well past the threshold of the sparse graphs that `bp` suits.
constexpr double kLastShare = 0.4;

/// Whether an error of this size in `infected` deserves a warning.
bool matters(double error, double infected) { return error > std::min(0.01, infected / 10); }

struct BpOutcome {
  bp::Solution solution;
  /// How far `infected` moved from half the resolution to the whole.
  double binning_error = 0;
  /// How far it would move if a second state at the same price were given its weight.
  double rival_error = 0;

  [[nodiscard]] bool is_coarse() const { return matters(binning_error, solution.infected); }
  [[nodiscard]] bool has_rival() const { return matters(rival_error, solution.infected); }
  [[nodiscard]] double doubt() const {
    return std::max({binning_error, rival_error, solution.swing});
  }
};

/// Half the resolution is both a cheap start for the whole, and the measure of its error.
BpOutcome answer_for(const TheoryInput& input, const bp::Model& model, const Monitor& monitor) {
  const std::size_t bins = given<std::size_t>(input.parameters, "bins").value_or(kDefaultBins);
  const unsigned sweeps = given<unsigned>(input.parameters, "sweeps").value_or(200);
  const bp::Resolution whole{bins, bins <= kMostBinsForFewPoints ? 8U : 16U};
  const bp::Resolution half{whole.bins / 2, whole.points / 2};
  const auto refined = [&](bp::Solver& solver, double rough) {
    solver.refine(whole);
    BpOutcome answer{solver.solve(sweeps, monitor)};
    answer.binning_error = std::abs(answer.solution.infected - rough);
    return answer;
  };

  bp::Solver contained(*input.graph, model, half, bp::Start::immunised);
  const double if_contained = contained.solve(sweeps, monitor).infected;
  BpOutcome answer = refined(contained, if_contained);
  if (model.held_share) return answer;

  // At one price, both containing the epidemic and giving up can be stable. The lower free energy
  // says which is the equilibrium.
  bp::Solver overrun(*input.graph, model, half, bp::Start::infected);
  const double if_overrun = overrun.solve(sweeps, monitor).infected;
  if (!matters(std::abs(if_overrun - if_contained), if_contained)) return answer;
  BpOutcome rival = refined(overrun, if_overrun);
  if (rival.solution.free_energy < answer.solution.free_energy) std::swap(answer, rival);
  const double gap = rival.solution.free_energy - answer.solution.free_energy;
  answer.rival_error = std::abs(rival.solution.infected - answer.solution.infected) /
                       (1 + std::exp(model.beta * input.graph->node_count() * gap));
  answer.solution.settled = answer.solution.settled && rival.solution.settled;
  return answer;
}

/// Warns of each kind of doubt, and where it arose. Returns whether there was none.
bool vouch_for(std::span<const BpOutcome> answers, const Monitor& monitor) {
  bool is_sound = true;
  const auto warn = [&](std::string_view what, const auto& applies) {
    std::vector<std::string> places;
    for (const BpOutcome& answer : answers) {
      if (applies(answer))
        places.push_back(fmt::format("q = {:.3g} and mu = {:.3g}", answer.solution.immunised,
                                     answer.solution.price));
    }
    if (places.empty()) return;
    note(monitor, fmt::format("warning: {} (at {})", what, fmt::join(places, "; ")));
    is_sound = false;
  };
  warn("the messages did not settle; more --sweeps or a lower --beta may help",
       [](const BpOutcome& answer) { return !answer.solution.settled; });
  warn("the binning makes infected doubtful, as half the bins give another value; raise --bins",
       [](const BpOutcome& answer) { return answer.solution.settled && answer.is_coarse(); });
  warn("a second state is nearly as likely at this price; hold the share with --q",
       [](const BpOutcome& answer) { return answer.has_rival(); });
  return is_sound;
}

/// The paper's reading of the marginals as a set: the nodes of positive magnetisation.
struct SignSet {
  double share;
  double giant;
};

SignSet sign_set(const Graph& graph, std::span<const double> marginals) {
  std::vector<Node> removed;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (marginals[node] > 0.5) removed.push_back(node);
  }
  return {share(removed.size(), graph.node_count()),
          share(Components(graph, removed).largest(), graph.node_count())};
}

Findings at_one_point(const TheoryInput& input, const bp::Model& model, const Monitor& monitor) {
  const BpOutcome answer = answer_for(input, model, monitor);
  const SignSet set = sign_set(*input.graph, answer.solution.marginals);
  return {.values = {{"q", answer.solution.immunised},
                     {"infected", answer.solution.infected},
                     {"infected_doubt", answer.doubt()},
                     {"mu", answer.solution.price},
                     {"q_by_sign", set.share},
                     {"giant_by_sign", set.giant}},
          .marginals = answer.solution.marginals,
          .converged = vouch_for({&answer, 1}, monitor)};
}

Findings over_a_range(const TheoryInput& input, const bp::Model& common, const Monitor& monitor) {
  const auto last_price = given(input.parameters, "mu-max");
  std::vector<BpOutcome> answers(given<std::size_t>(input.parameters, "points").value_or(8));
  const auto setting_at = [&](std::size_t index) {
    const double setting = last_price.value_or(kLastShare) * share(index + 1, answers.size());
    return std::round(setting * 1e12) / 1e12;
  };
  parallel_for(input.threads, answers.size(), 1, [&](Chunk chunk) {
    if (chunk.worker == 0)
      report_progress(monitor, "propagating", share(chunk.begin, answers.size()));
    bp::Model model = common;
    if (last_price) {
      model.price = setting_at(chunk.begin);
    } else {
      model.held_share = setting_at(chunk.begin);
    }
    answers[chunk.begin] = answer_for(input, model, monitor);
  });

  Trend infected{"q", "infected"};
  Trend prices{"q", "mu"};
  Trend doubts{"q", "infected_doubt"};
  Trend giants{"q", "giant", "by sign"};
  for (std::size_t index = 0; index < answers.size(); ++index) {
    const bp::Solution& solution = answers[index].solution;
    const double q = last_price ? solution.immunised : setting_at(index);
    add_point(infected, q, solution.infected);
    add_point(prices, q, last_price ? setting_at(index) : solution.price);
    add_point(doubts, q, answers[index].doubt());
    const SignSet set = sign_set(*input.graph, solution.marginals);
    add_point(giants, set.share, set.giant);
  }
  return {.trends = {infected, prices, doubts, giants}, .converged = vouch_for(answers, monitor)};
}

}  // namespace

Findings immunisation_tool(const TheoryInput& input, const Monitor& monitor) {
  const Graph& graph = *input.graph;
  const Parameters& values = input.parameters;
  require_at_most(graph, 5000, "bp");
  if (graph.edge_count() > 20'000)
    throw Error(fmt::format(
        "bp takes at most 20000 edges, and the graph has {}. Use dismantle with --method bpd.",
        graph.edge_count()));
  for (const std::string_view single : {"q", "mu"}) {
    for (const std::string_view other : {"mu", "mu-max", "points"}) {
      if (single != other && values.contains(single) && values.contains(other))
        throw OptionError(fmt::format("--{} and --{} cannot be used together", single, other));
    }
  }
  const bp::Model model{.initial = given(values, "initial").value_or(0.1),
                        .transmission = given(values, "transmission").value_or(0.5),
                        .beta = given(values, "beta").value_or(3),
                        .price = given(values, "mu").value_or(1),
                        .held_share = given(values, "q")};
  return model.held_share || values.contains("mu") ? at_one_point(input, model, monitor)
                                                   : over_a_range(input, model, monitor);
}

}  // namespace optiperc

// The search within a budget. Its starts are smallest cuts, with the limit bisected until the cut
// is about what the budget pays for. Several lineages then anneal from those, each in its own
// style, for ever longer generations in which the styles that did best take over. Every result is
// recombined with the best set so far. It ends early once independent lineages agree.

#include "search/least_harm.hpp"

#include <algorithm>
#include <cmath>

#include "graph/components.hpp"
#include "graph/limits.hpp"
#include "search/greedy_harm.hpp"
#include "search/harm_annealer.hpp"
#include "search/recombine.hpp"
#include "search/smallest_cut.hpp"

namespace optiperc {
namespace {

struct Style {
  HarmCooling cooling;
  /// It starts afresh, from a smallest cut whose limit is near the best set's largest component.
  bool recuts = false;
  /// For `size`: the share of the best set's largest component that counts as harmless.
  double harmless_share = 0.8;
};

/// No one style suits every graph. Exact swaps and a low last temperature suit many small
/// components; heat suits one giant; slack and fresh cuts suit a few large ones.
constexpr std::array<Style, 8> kStyles{{
    {{0.35, 0.06, 0.3}, false, 0.5},
    {{0.25, 0.08, 0.15}, false, 0.8},
    {{0.25, 0.03, 0.3, 0, 100}, false, 0.9},
    {{0.25, 0.06, 0.1}, true, 0.9},
    {{0.22, 0.07, 0.3, 0.2}, false, 0.5},
    {{0.12, 0.02, 1}, false, 0.95},
    {{0.45, 0.07, 0.3}, false, 0.8},
    {{0.15, 0.01, 1, 0, 100}, true, 0.95},
}};

struct Generation {
  /// Of the whole work.
  double share;
  /// The styles that take part, best first, and the lanes that they fill.
  std::size_t styles;
  std::size_t lanes;
};

constexpr double kBisectionShare = 0.1;
constexpr std::size_t kBisectionSteps = 10;
constexpr std::array<Generation, 5> kGenerations{
    {{0.003, 8, 8}, {0.015, 8, 8}, {0.08, 8, 8}, {0.22, 4, 8}, {0.38, 2, 4}}};
/// The rest goes to short, mild reheatings of the best set, which differ from it only here and
/// there, and so recombine well.
constexpr std::size_t kHarmReheatings = 12;
constexpr std::size_t kReheatingLanes = 4;

/// In passes over the graph: the least that is worth a lineage or a reheating, and the most that a
/// start needs.
constexpr double kLeastLineageWork = 400;
constexpr double kLeastReheatingWork = 100;
constexpr double kMostStartWork = 1000;
/// Of a lane's work, for the greedy steps that fit a set to the allowance.
constexpr double kFittingShare = 0.02;
/// Of a lane's work, for a fresh cut.
constexpr double kFreshCutShare = 0.6;
/// That cut's limit, against the best set's largest component. The fewest pairs may lie on either
/// side of it; a smaller largest component lies a little below.
constexpr double kLowestRecut = 0.7;
constexpr double kHighestRecut = 1.2;
constexpr double kDeepestSqueeze = 0.03;
/// For `size`, a mix or a reheating heeds only the components this near the largest.
constexpr double kNearLargest = 0.9;
/// A reheating's first temperature, against its style's.
constexpr double kMildestReheating = 0.3;
constexpr double kStrongestReheating = 0.8;
/// The lineages that must find the best set's value again for the search to end.
constexpr std::ptrdiff_t kAgreeingLineages = 5;

struct JudgedSet {
  std::vector<Node> nodes{};
  NodeCount largest = kNoNode;
  Harm pairs = std::numeric_limits<Harm>::max();
};

struct Lineage {
  Style style;
  JudgedSet set;
};

class HarmSearch {
 public:
  HarmSearch(const Problem& problem, Objective objective, const Budget& budget)
      : problem_(problem), objective_(objective), budget_(budget), best_(judged({})) {
    std::vector<Node> removable;
    for (Node node = 0; node < problem.costs.size(); ++node) {
      if (problem.costs[node] != kProtected) removable.push_back(node);
    }
    ideal_ = judged(std::move(removable));
  }

  std::vector<Node> run(const std::vector<std::vector<Node>>& known) {
    find_starts(known);
    for (const Generation& generation : kGenerations) {
      if (is_finished() || breed(generation)) return best_.nodes;
    }
    const double step = (1 - spent_) / kHarmReheatings;
    for (std::size_t round = 0; round < kHarmReheatings && !is_finished(); ++round) reheat(step);
    return best_.nodes;
  }

 private:
  [[nodiscard]] JudgedSet judged(std::vector<Node> nodes) const {
    Components left(problem_.graph, nodes);
    JudgedSet set{std::move(nodes), 1, 0};
    for (const NodeCount weight : weights_at_roots(problem_, left)) {
      set.largest = std::max(set.largest, weight);
      set.pairs += HarmScale()(weight);
    }
    return set;
  }

  [[nodiscard]] Harm value(const JudgedSet& set) const {
    return objective_ == Objective::pairs ? set.pairs : set.largest;
  }
  [[nodiscard]] bool is_better(const JudgedSet& set, const JudgedSet& other) const {
    return std::pair(value(set), set.pairs) < std::pair(value(other), other.pairs);
  }
  [[nodiscard]] bool is_finished() const {
    return value(best_) == value(ideal_) || budget_.is_over();
  }

  [[nodiscard]] HarmScale scale_for(double harmless_share) const {
    if (objective_ == Objective::pairs) return {};
    return {std::max(1U, static_cast<NodeCount>(harmless_share * (best_.largest - 1)))};
  }

  [[nodiscard]] JudgedSet fitted(std::vector<Node> nodes, HarmScale scale, Budget budget) const {
    budget.work *= kFittingShare;
    return judged(fitted_to_allowance(problem_, scale, std::move(nodes), budget));
  }

  [[nodiscard]] std::vector<Node> cut_at(NodeCount limit, const std::vector<Node>& near,
                                         const Budget& budget) const {
    std::vector<Suggester> suggesters;
    if (!near.empty()) suggesters.emplace_back([&](const Monitor&) { return near; });
    return smallest_cut(problem_, {}, limit, suggesters, {}, budget).nodes;
  }

  void find_starts(const std::vector<std::vector<Node>>& known) {
    Budget budget = next_part(kBisectionShare);
    budget.work = std::min(budget.work, kBisectionSteps * kMostStartWork * problem_.size());
    std::vector<JudgedSet> starts{fitted({}, {}, budget)};
    for (const std::vector<Node>& nodes : known) starts.push_back(fitted(nodes, {}, budget));
    const auto by_value = [&](const auto& set, const auto& other) { return is_better(set, other); };
    best_ = std::ranges::min(starts, by_value);

    NodeCount too_low = ideal_.largest - 1;
    NodeCount enough = best_.largest;
    std::vector<Node> cut;
    for (std::size_t step = 0; step < kBisectionSteps && too_low + 1 < enough && !is_finished();
         ++step) {
      const Budget own =
          budget.part(share(step, kBisectionSteps), share(step + 1, kBisectionSteps));
      const NodeCount limit = std::clamp(
          static_cast<NodeCount>(std::sqrt((too_low + 1.0) * enough)), too_low + 1, enough - 1);
      cut = cut_at(limit, cut, own);
      (cut_of(problem_, cut).cost <= problem_.allowance ? enough : too_low) = limit;
      starts.push_back(fitted(cut, {}, budget));
      best_ = std::min(best_, starts.back(), by_value);
    }
    std::ranges::stable_sort(starts, by_value);
    for (const Style& style : kStyles)
      lineages_.push_back({style, starts[lineages_.size() / 2 % starts.size()]});
  }

  /// One lane's work.
  [[nodiscard]] JudgedSet develop(const Lineage& lineage, const Budget& budget) const {
    const Style& style = lineage.style;
    const HarmScale scale = scale_for(style.harmless_share);
    JudgedSet start = lineage.set;
    double spent = 0;
    if (style.recuts) {
      const double draw = Random(budget.seed).uniform();
      const double ratio = objective_ == Objective::pairs
                               ? kLowestRecut + (kHighestRecut - kLowestRecut) * draw
                               : 1 - kDeepestSqueeze * draw * draw;
      const NodeCount limit =
          std::max(ideal_.largest, static_cast<NodeCount>(ratio * (best_.largest - 1)));
      spent = kFreshCutShare;
      start =
          fitted(cut_at(limit, objective_ == Objective::pairs ? std::vector<Node>() : best_.nodes,
                        budget.part(0, spent)),
                 scale, budget);
    }
    const Budget rest = budget.part(spent, 1 - kFittingShare);
    const JudgedSet end =
        fitted(anneal_harm(problem_, scale, start.nodes, style.cooling, rest), scale, budget);
    return style.recuts && is_better(start, end) ? start : end;
  }

  void develop_all(std::vector<Lineage>& lineages, double work_share) {
    for_each_lane(next_part(work_share), lineages.size(), [&](std::size_t lane, const Budget& own) {
      lineages[lane].set = develop(lineages[lane], own);
    });
    for (const Lineage& lineage : lineages) {
      if (is_better(lineage.set, best_)) best_ = lineage.set;
    }
    for (const Lineage& lineage : lineages) {
      if (budget_.is_over()) return;
      JudgedSet mix = judged(
          least_harmful_mix(problem_, scale_for(kNearLargest), best_.nodes, lineage.set.nodes));
      if (!is_better(best_, mix)) best_ = std::move(mix);
    }
  }

  [[nodiscard]] double passes_per_lane(double work_share, std::size_t lanes) const {
    return budget_.work * work_share / problem_.size() / static_cast<double>(lanes);
  }

  /// True if more work would not help.
  bool breed(Generation generation) {
    const double work_share = generation.share + std::exchange(saved_, 0);
    if (generation.styles > 2 &&
        passes_per_lane(work_share, generation.lanes) < kLeastLineageWork) {
      saved_ = work_share;
      return false;
    }
    const std::size_t styles = has_bred_ ? generation.styles : generation.lanes;
    lineages_.resize(generation.lanes);
    for (std::size_t lane = styles; lane < generation.lanes; ++lane)
      lineages_[lane] = lineages_[lane % styles];
    const Harm before = value(best_);
    develop_all(lineages_, work_share);
    std::ranges::stable_sort(lineages_, [&](const Lineage& first, const Lineage& second) {
      return is_better(first.set, second.set);
    });
    const bool is_agreed = std::ranges::count_if(lineages_, [&](const Lineage& lineage) {
                             return value(lineage.set) == before;
                           }) >= kAgreeingLineages;
    return std::exchange(has_bred_, true) && is_agreed && value(best_) == before;
  }

  void reheat(double work_share) {
    work_share += std::exchange(saved_, 0);
    if (passes_per_lane(work_share, kReheatingLanes) < kLeastReheatingWork) {
      saved_ = work_share;
      return;
    }
    Random random(budget_.part(spent_, 1).seed);
    std::vector<Lineage> lineages;
    for (std::size_t lane = 0; lane < kReheatingLanes; ++lane) {
      Style style = lineages_[lane].style;
      style.recuts = false;
      const double heat =
          kMildestReheating + (kStrongestReheating - kMildestReheating) * random.uniform();
      style.cooling.first = std::max(style.cooling.last, heat * style.cooling.first);
      style.harmless_share = kNearLargest + (1 - kNearLargest) * random.uniform();
      lineages.push_back({style, best_});
    }
    develop_all(lineages, work_share);
  }

  Budget next_part(double work_share) {
    spent_ += work_share;
    return budget_.part(spent_ - work_share, spent_);
  }

  const Problem& problem_;
  Objective objective_;
  const Budget& budget_;
  JudgedSet best_;
  /// What removing every node that may go would leave.
  JudgedSet ideal_;
  std::vector<Lineage> lineages_;
  bool has_bred_ = false;
  /// Shares of the work: spent, and passed on by steps that were too short to be worth taking.
  double spent_ = 0;
  double saved_ = 0;
};

}  // namespace

std::vector<Node> least_harmful_set(const Problem& problem, Objective objective,
                                    const std::vector<std::vector<Node>>& known,
                                    const Budget& budget) {
  const Subproblem core = fold_leaves(problem);
  std::vector<std::vector<Node>> lowered;
  lowered.reserve(known.size());
  for (const std::vector<Node>& nodes : known)
    lowered.push_back(core.lower(nodes, problem.graph.node_count()));
  return core.lift(HarmSearch(core.problem, objective, budget).run(lowered));
}

}  // namespace optiperc

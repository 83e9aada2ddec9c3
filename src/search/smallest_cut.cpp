#include "search/smallest_cut.hpp"

#include <algorithm>

#include "ranking/bpd.hpp"
#include "ranking/corehd.hpp"
#include "search/annealer.hpp"
#include "search/clustering.hpp"
#include "search/greedy_cut.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

using Start = std::function<Cut(const Budget&)>;

/// Two of each, as no one schedule suits every graph.
constexpr std::array<Cooling, 2> kCold{{{0.11, 0.05, 0.3, 0.3}, {0.14, 0.06, 0.3, 0.1}}};
constexpr std::array<Cooling, 2> kWarm{{{0.25, 0.08, 0.45}, {0.45, 0.1, 0.1}}};

class CutSearch {
 public:
  CutSearch(const Problem& problem, const Budget& budget)
      : problem_(problem),
        budget_(budget),
        size_(static_cast<double>(problem.graph.node_count() + 2 * problem.graph.edge_count())) {
    const Decycling quick = decycle_by_core_degree(problem.graph, budget.seed, {});
    pool_ = {greedy_cut(problem, quick.removed, quick.forest)};
  }

  void try_starts(const std::vector<Start>& suggested, Starts kinds) {
    std::vector<Start> starts;
    if (kinds.decycling)
      starts.emplace_back([&](const Budget& budget) { return decimate(budget); });
    const Cut quick = pool_.front();
    if (kinds.clustering)
      starts.emplace_back([&](const Budget& budget) { return cluster(quick, 0, budget); });
    for (const Start& start : suggested) starts.push_back(start);
    starts.emplace_back([&](const Budget&) { return pool_.front(); });
    for (Start& start : starts) {
      start = [this, start](const Budget& budget) {
        const Cut cut = start(budget.part(0, 0.7));
        return anneal(problem_, cut, kWarm[0], budget.part(0.6, 1));
      };
    }
    const auto cuts = run_side_by_side(starts, quick, budget_.part(0, 0.25));
    keep(cuts);
    clusters_compete_ =
        kinds.clustering && 25 * cuts[kinds.decycling ? 1 : 0].cost < 26 * pool_.front().cost;
    // Warm annealing lifts every start to about the same level, unless the graph is so nearly a
    // forest that only belief propagation does well.
    is_tree_like_ =
        kinds.decycling && std::all_of(cuts.begin() + 1, cuts.end(), [&](const Cut& other) {
          return 100 * other.cost > 101 * cuts[0].cost;
        });
  }

  /// Spends more on the kind of start that did well.
  void restart() {
    if (!clusters_compete_ && !is_tree_like_) return;
    const Cut best = pool_.front();
    std::vector<Start> starts;
    for (std::size_t lane = 0; lane < lanes(); ++lane) {
      starts.emplace_back([&, lane](const Budget& budget) {
        if (is_tree_like_ && (lane == 0 || !clusters_compete_)) {
          return anneal(problem_,
                        decimate(budget.part(0, 0.8), 12 + 3.0 * static_cast<double>(lane)),
                        kCold[0], budget.part(0.8, 1));
        }
        const Cut cut = cluster(best, lane % 2 == 0 ? 0 : 0.4, budget.part(0, 0.6));
        return anneal(problem_, cut, kWarm[0], budget.part(0.6, 1));
      });
    }
    keep(run_side_by_side(starts, best, budget_.part(spent_, spent_ + 0.2)));
    spent_ += 0.2;
  }

  void refine() {
    const std::vector<Cut> parents = pool_;
    std::vector<Start> starts;
    for (std::size_t lane = 0; lane < lanes(); ++lane) {
      starts.emplace_back([&, lane](const Budget& budget) {
        return anneal(problem_, parents[lane / 2 % parents.size()],
                      (is_tree_like_ ? kCold : kWarm)[lane % 2], budget);
      });
    }
    keep(run_side_by_side(starts, parents.front(), budget_.part(spent_, 1)));
  }

  [[nodiscard]] const Cut& best() const { return pool_.front(); }
  [[nodiscard]] bool clusters_compete() const { return clusters_compete_; }

 private:
  /// Fixed by the work and not by the threads, so that those do not change the answer.
  [[nodiscard]] std::size_t lanes() const {
    return 2 * static_cast<std::size_t>(std::clamp(budget_.work / size_ / 20000, 1.0, 32.0));
  }

  void keep(const std::vector<Cut>& cuts) {
    pool_.insert(pool_.end(), cuts.begin(), cuts.end());
    std::ranges::stable_sort(pool_, {}, &Cut::cost);
    pool_.resize(std::min<std::size_t>(pool_.size(), 4));
  }

  [[nodiscard]] Cut decimate(const Budget& budget, double reweighting = 12) const {
    const Cut& quick = pool_.front();
    std::vector<double> costs;
    for (const Cost cost : problem_.costs) {
      costs.push_back(cost * static_cast<double>(quick.nodes.size()) /
                      static_cast<double>(quick.cost));
    }
    // A run is about 1 / share sweeps of the whole graph.
    const Decimation settings{.reweighting = reweighting,
                              .sweeps_per_step = 4,
                              .share = std::clamp(0.5 * size_ / budget.work, 0.0005, 0.2),
                              .costs = costs};
    const Decycling found = decycle_by_beliefs(problem_.graph, settings, stopping_at(budget));
    return greedy_cut(problem_, found.removed, found.forest);
  }

  [[nodiscard]] Cut cluster(const Cut& known, double hub_share, const Budget& budget) const {
    std::vector<Node> hubs = known.nodes;
    std::ranges::stable_sort(hubs, std::greater<>(), [&](Node node) {
      return static_cast<double>(problem_.graph.degree(node)) / problem_.costs[node];
    });
    hubs.resize(static_cast<std::size_t>(hub_share * static_cast<double>(hubs.size())));
    return greedy_cut(problem_, separate_clusters(problem_, hubs, budget));
  }

  const Problem& problem_;
  const Budget& budget_;
  double size_;
  /// The best cuts so far, best first.
  std::vector<Cut> pool_;
  double spent_ = 0.25;
  bool clusters_compete_ = false;
  bool is_tree_like_ = false;
};

}  // namespace

SearchOutcome smallest_cut(const Problem& whole, std::span<const Node> removed, NodeCount limit,
                           const std::vector<Suggester>& suggesters, Starts starts,
                           const Budget& budget) {
  const Subproblem core = reduce(whole, removed, limit);
  if (core.originals.empty()) return {core.forced};
  std::vector<Start> suggested;
  suggested.reserve(suggesters.size());
  for (const Suggester& suggester : suggesters) {
    suggested.emplace_back([&](const Budget& own) {
      return greedy_cut(core.problem,
                        core.lower(suggester(stopping_at(own)), whole.graph.node_count()));
    });
  }
  CutSearch search(core.problem, budget);
  search.try_starts(suggested, starts);
  search.restart();
  search.refine();
  return {core.lift(search.best().nodes), search.clusters_compete()};
}

}  // namespace optiperc

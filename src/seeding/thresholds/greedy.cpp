// Greedy seeds under fixed thresholds. A seed's gain can rise as others are added, so stale gains
// are no bounds: all are measured afresh, in stages that grow with the number chosen.

#include "seeding/thresholds/greedy.hpp"

#include <algorithm>
#include <queue>

#include "graph/storage.hpp"
#include "ranking/bpd.hpp"
#include "seeding/thresholds/activation.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

/// A stage adds one seed for each this many that are already chosen.
constexpr std::size_t kChosenPerAdded = 8;
/// A seed that activates one in this many nodes is taken without a look at the others, which may
/// all set off the same avalanche.
constexpr std::size_t kAvalancheOneIn = 4;
/// Beyond this many links looked at, about a second, the last measured gains must do.
constexpr std::uint64_t kMostGainWork = 250'000'000;

void sort_by_gain(Activation& activation, std::vector<Node>& candidates, std::size_t avalanche) {
  // On a small graph it costs nothing to look at all.
  constexpr std::size_t kLeastAvalanche = 1000;
  const std::size_t enough = activation.count() + std::max(avalanche, kLeastAvalanche);
  std::vector<std::pair<std::size_t, Node>> reaches;
  bool goes_on = true;
  for (const Node node : candidates) {
    if (activation.is_active(node)) continue;
    const std::size_t reach =
        goes_on ? activation.probe(node, [&] { return activation.count() >= enough; }) : 0;
    goes_on = goes_on && reach < enough && activation.work() < kMostGainWork;
    reaches.emplace_back(reach, node);
  }
  std::ranges::stable_sort(reaches, std::greater(), &std::pair<std::size_t, Node>::first);
  candidates.clear();
  for (const auto& [reach, node] : reaches) candidates.push_back(node);
}

}  // namespace

std::vector<Node> seeds_by_degree(const ThresholdProblem& problem) {
  Activation activation(problem);
  std::vector<std::int32_t> gives(problem.size());
  std::priority_queue<std::pair<std::int32_t, Node>> queue;
  for (Node node = 0; node < problem.size(); ++node) {
    for (const Link& link : problem.links_of(node)) gives[node] += link.gives;
    if (!problem.is_protected[node]) queue.emplace(gives[node], node);
  }
  std::vector<Node> seeds;
  for (std::size_t counted = 0; !queue.empty() && !activation.is_complete();) {
    for (; counted < activation.count(); ++counted) {
      for (const Link& link : problem.links_of(activation.active()[counted]))
        gives[link.other] -= link.takes;
    }
    const auto [queued, node] = queue.top();
    queue.pop();
    if (activation.is_active(node)) continue;
    if (gives[node] < queued) {
      queue.emplace(gives[node], node);
    } else {
      activation.seed(node);
      seeds.push_back(node);
    }
  }
  return seeds;
}

std::vector<Node> completed_by_degree(ThresholdProblem problem, std::vector<Node> seeds,
                                      std::size_t count) {
  for (const Node seed : seeds) problem.needs[seed] = 0;
  for (const Node seed : seeds_by_degree(problem)) {
    if (seeds.size() < count) seeds.push_back(seed);
  }
  return seeds;
}

std::vector<Node> seeds_by_beliefs(const ThresholdProblem& problem, const Monitor& monitor) {
  // Coarser than the method bpd: the swaps make up for that.
  constexpr double kShareOfAStep = 0.005;
  std::vector<Edge> edges;
  for (Node node = 0; node < problem.size(); ++node) {
    for (const Link& link : problem.links_of(node)) {
      if (link.other < node) edges.push_back({link.other, node});
    }
  }
  std::vector<Node> seeds = decycle_by_beliefs(numbered_graph(problem.size(), edges, 1),
                                               {.share = kShareOfAStep}, monitor)
                                .removed;
  // The beliefs know neither protected nodes nor the cycles that a double link is.
  std::erase_if(seeds, [&](Node node) { return problem.is_protected[node]; });
  return completed_by_degree(problem, std::move(seeds), problem.size());
}

std::vector<Node> seeds_by_gain(const ThresholdProblem& problem, std::vector<Node> candidates,
                                std::size_t count, const Monitor& monitor) {
  Activation activation(problem);
  std::vector<Node> seeds;
  while (seeds.size() < count && !candidates.empty()) {
    std::size_t stage_end = count;
    if (activation.work() < kMostGainWork && !is_cancelled(monitor)) {
      sort_by_gain(activation, candidates, problem.size() / kAvalancheOneIn);
      stage_end = std::min(count, seeds.size() + 1 + seeds.size() / kChosenPerAdded);
    }
    auto next = candidates.begin();
    for (; next != candidates.end() && seeds.size() < stage_end; ++next) {
      if (!activation.is_active(*next)) seeds.push_back(*next);
      activation.seed(*next);
    }
    candidates.erase(candidates.begin(), next);
  }
  return seeds;
}

}  // namespace optiperc

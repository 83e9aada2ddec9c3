#include "search/best.hpp"

#include <cmath>

#include "influence/collective_influence.hpp"
#include "ranking/explosive.hpp"
#include "search/smallest_area.hpp"

namespace optiperc {
namespace {

/// Enough for a small network to settle, and growing ever more slowly beyond.
double usual_work(const Graph& graph) {
  const auto size = static_cast<double>(graph.node_count() + 2 * graph.edge_count());
  return std::min({2e6 + 6e4 * size, 4e6 * std::sqrt(size), 3e9});
}

Suggester suggester_of(const Task& task, Ranking (*rank)(const Task&), std::uint32_t radius = 2) {
  return [&task, rank, radius](const Monitor& monitor) {
    const Options options{.radius = radius,
                          .batch = Amount("0.3%"),
                          .stop = task.options.stop,
                          .seed = task.options.seed,
                          .backend = Backend::cpu,
                          .threads = 1};
    return rank(make_task(task.graph, options, monitor)).order;
  };
}

}  // namespace

Ranking rank_by_search(const Task& task) {
  const Options& options = task.options;
  Budget budget{options.effort * usual_work(task.graph), options.seed, task.threads, &task.monitor};
  budget.seconds = options.time_limit.value_or(budget.seconds);
  const Problem problem = problem_of(task);
  std::vector<Suggester> suggesters{suggester_of(task, rank_by_collective_influence),
                                    suggester_of(task, rank_by_explosive_immunization)};
  if (options.objective == Objective::area) {
    suggesters.push_back(suggester_of(task, rank_by_collective_influence, 0));
    return {.order = smallest_area_order(problem, suggesters, budget)};
  }
  return {.order = arranged(task.graph, {},
                            smallest_cut(problem, {}, task.stop, suggesters, {}, budget).nodes)};
}

}  // namespace optiperc

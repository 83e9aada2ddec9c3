#include "optiperc/dismantle.hpp"

#include "curve/trace.hpp"
#include "dismantle/checks.hpp"
#include "dismantle/methods.hpp"
#include "influence/collective_influence.hpp"
#include "support/monitoring.hpp"
#include "support/stopwatch.hpp"

namespace optiperc {
namespace {

template <class Value>
std::vector<Value> rearranged(const std::vector<Value>& values,
                              std::span<const std::uint32_t> positions) {
  std::vector<Value> result;
  if (values.empty()) return result;
  result.reserve(positions.size());
  for (const std::uint32_t position : positions) result.push_back(values[position]);
  return result;
}

}  // namespace

Result dismantle(const Graph& graph, const Options& options, const Monitor& monitor) {
  const Method& method = find_method(options.method);
  const Reinsertion rule = options.reinsert.value_or(method.default_reinsertion);
  check_options(options);
  check_node_options(graph, options);
  const Task task = make_task(graph, options, monitor);

  Stopwatch watch;
  Ranking ranking = method.rank(task);
  Result result{.options = options, .seconds = std::move(ranking.seconds)};
  if (const double seconds = watch.lap(); result.seconds.empty()) {
    result.seconds.push_back({"rank", seconds});
  }
  result.interrupted = method.name == "best" && is_cancelled(monitor);
  if (result.interrupted) note(monitor, "interrupted: this is the best answer so far");
  TracedOrder traced = trace_order(graph, ranking.order, task.stop, rule,
                                   method.name == "best" ? Monitor() : monitor);
  result.order = rearranged(ranking.order, traced.positions);
  result.scores = rearranged(ranking.scores, traced.positions);
  result.curve = std::move(traced.curve);
  if (method.name != "ci") verify_answer(graph, result.order, task.stop, options.protect);
  result.seconds.push_back({rule == Reinsertion::none ? "curve" : "reinsert", watch.lap()});

  result.options.batch = Amount(task.batch);
  result.options.stop = Amount(task.stop);
  result.options.reinsert = rule;
  result.options.backend = ranking.backend;
  result.options.threads = task.threads;
  return result;
}

std::vector<Score> scores(const Graph& graph, const Options& options, const Monitor& monitor) {
  return collective_influence_scores(make_task(graph, options, monitor));
}

}  // namespace optiperc

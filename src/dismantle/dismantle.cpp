#include "optiperc/dismantle.hpp"

#include "curve/trace.hpp"
#include "dismantle/checks.hpp"
#include "dismantle/methods.hpp"
#include "gpu/cards.hpp"
#include "influence/collective_influence.hpp"
#include "support/monitoring.hpp"
#include "support/stopwatch.hpp"
#include "theory/eigenvalue.hpp"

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

void end_at_epidemic_threshold(const Task& task, double transmission, const Ranking& ranking,
                               TracedOrder& traced) {
  const auto order = rearranged(ranking.order, traced.positions);
  traced.positions.resize(epidemic_rank(task.graph, order, transmission, task.threads, task.monitor)
                              .value_or(order.size()));
  end_curve_at(traced.curve, traced.positions.size(), task.graph.node_count());
}

}  // namespace

Result dismantle(const Graph& graph, const Options& options, const Monitor& monitor) {
  const Method& method = find_method(options.method);
  // Reinsertion keeps components small by letting them grow dense, which an epidemic welcomes.
  const Reinsertion rule = options.reinsert.value_or(
      options.transmission ? Reinsertion::none : method.default_reinsertion);
  check_options(options);
  check_node_options(graph, options);
  Task task = make_task(graph, options, monitor);
  // No graph of s nodes has an eigenvalue above s - 2.
  if (options.transmission)
    task.stop = static_cast<NodeCount>(std::min(1 / *options.transmission, 2e9)) + 2;

  Ranking ranking = rank_with(method, task);
  Result result{.options = options, .seconds = std::move(ranking.seconds)};
  result.interrupted = method.survives_interrupt && is_cancelled(monitor);
  if (result.interrupted) note(monitor, "interrupted: this is the best answer so far");

  Stopwatch watch;
  TracedOrder traced = trace_order(graph, ranking.order, task.stop, rule,
                                   method.survives_interrupt ? Monitor() : monitor, task.threads);
  if (options.transmission) {
    end_at_epidemic_threshold(task, *options.transmission, ranking, traced);
    task.stop = std::max(1U, traced.curve.largest.back());
  }
  result.centralities = rearranged(ranking.centralities, traced.positions);
  result.order = rearranged(ranking.order, traced.positions);
  result.scores = rearranged(ranking.scores, traced.positions);
  result.curve = std::move(traced.curve);

  if (!method.counts_components) verify_answer(graph, result.order, task.stop, options.protect);
  result.seconds.push_back({rule == Reinsertion::none ? "curve" : "reinsert", watch.lap()});

  result.options.batch = Amount(task.batch);
  result.options.stop = Amount(task.stop);
  result.options.reinsert = rule;
  result.options.backend = task.placement.backend;
  result.options.device =
      task.placement.device.value_or(options.device < kFirstCardTurn ? options.device : 0);
  result.options.threads = task.threads;
  return result;
}

std::vector<double> centralities(const Graph& graph, const Options& options,
                                 const Monitor& monitor) {
  const Method& method = find_method(options.method);
  check_options(options);
  if (method.centrality == nullptr)
    throw OptionError("the method " + options.method +
                      " gives an order, but no centrality for each node");
  return method.centrality(make_task(graph, options, monitor));
}

std::vector<Score> scores(const Graph& graph, const Options& options, const Monitor& monitor) {
  return collective_influence_scores(make_task(graph, options, monitor));
}

}  // namespace optiperc

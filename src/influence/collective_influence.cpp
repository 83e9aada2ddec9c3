#include "influence/collective_influence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "influence/adaptive_loop.hpp"
#include "influence/backend_choice.hpp"
#include "support/monitoring.hpp"
#include "support/stopwatch.hpp"

namespace optiperc {
namespace {

void warn_if_all_zero(const Task& task, std::span<const Score> scores) {
  if (scores.empty() || std::ranges::max(scores) > 0) return;
  note(task.monitor,
       fmt::format("warning: CI told no nodes apart, as every score at radius {} is 0; only "
                   "degree ranks them.{}",
                   task.options.radius, task.options.radius > 0 ? " Try a smaller --radius." : ""));
}

}  // namespace

Ranking rank_by_collective_influence(const Task& task) {
  const Stopwatch watch;
  const OpenBackend backend = open_backend(task);
  const double setup_seconds = watch.seconds();
  AdaptiveRun run;
  run_adaptive_loop(*backend.engine, task.batch, task.stop, run, [&] {
    if (run.rounds == 1) warn_if_all_zero(task, run.scores);
    report_progress(task.monitor, "removing", share(run.degrees_removed, task.graph.edge_count()));
  });
  return {.order = std::move(run.order),
          .scores = std::move(run.scores),
          .backend = backend.kind,
          .seconds = {{"setup", setup_seconds},
                      {"select", run.select_seconds},
                      {"remove", run.remove_seconds},
                      {"components", run.component_seconds}}};
}

Ranking rank_by_adaptive_degree(const Task& task) {
  const Options options{.radius = 0,
                        .batch = task.options.batch,
                        .stop = Amount(task.stop),
                        .backend = Backend::cpu,
                        .threads = task.threads};
  Monitor quiet = task.monitor;
  quiet.on_note = nullptr;
  Ranking ranking = rank_by_collective_influence(make_task(task.graph, options, quiet));
  for (Score& score : ranking.scores)
    score = 1 + static_cast<Score>(std::llround(std::sqrt(score)));
  return ranking;
}

std::vector<Score> collective_influence_scores(const Task& task) {
  std::vector<Score> scores = open_backend(task).engine->scores();
  warn_if_all_zero(task, scores);
  return scores;
}

}  // namespace optiperc

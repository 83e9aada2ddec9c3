#include "dismantle/comparison.hpp"

#include <algorithm>
#include <chrono>
#include <future>

#include "dismantle/methods.hpp"
#include "gpu/cards.hpp"
#include "influence/adaptive_loop.hpp"
#include "influence/collective_influence.hpp"
#include "support/monitoring.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// Leaves the rounds that were finished in `trial` if `monitor` cancels it.
void run_rounds(const Task& task, BackendTrial& trial) {
  const Stopwatch watch;
  AdaptiveRun run;
  try {
    run_adaptive_loop(task, run, [&](const AdaptiveRun& so_far) {
      trial.elapsed.push_back(watch.seconds());
      report_progress(task.monitor, "comparing",
                      share(so_far.degrees_removed, task.graph.edge_count()));
    });
    trial.is_complete = true;
  } catch (const Interrupted&) {
    trial.is_complete = false;
  }
  trial.ranking = ranking_of(std::move(run));
}

/// `found_seconds` went on finding the card.
void run_trial(const Task& given, const Monitor& monitor, BackendTrial& trial,
               double found_seconds = 0) {
  Options options = given.options;
  options.backend = trial.backend;
  const Task task = make_task(given.graph, options, monitor);
  const Method& method = find_method(options.method);
  // Only a method with a reference is ever cut short, and so compared round by round.
  if (method.runs_on(Backend::reference)) {
    run_rounds(task, trial);
  } else {
    trial.ranking = rank_with(method, task);
    trial.is_complete = true;
  }
  throw_if_cancelled(given.monitor);
  std::vector<PhaseTime>& seconds = trial.ranking.seconds;
  seconds.front().seconds -= task.placement.startup_seconds;
  seconds.insert(seconds.begin(), {"startup", found_seconds + task.placement.startup_seconds});
  for (double& elapsed : trial.elapsed) elapsed += found_seconds;
}

/// On another thread, since a single round may take far longer than the limit.
BackendTrial try_reference(const Task& task, double seconds) {
  BackendTrial trial{.backend = Backend::reference, .device = "1 thread"};
  std::atomic<bool> is_late = false;
  const Monitor limited{.cancel = &is_late};
  auto done = std::async(std::launch::async, [&] { run_trial(task, limited, trial); });
  for (const Stopwatch watch;
       done.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready;) {
    is_late = watch.seconds() > seconds || is_cancelled(task.monitor);
  }
  done.get();
  return trial;
}

BackendTrial try_cuda(const Task& task) {
  BackendTrial trial{.backend = Backend::cuda};
  const Stopwatch watch;
  try {
    trial.device = find_card(gpu::platform(), task.options.device).name;
  } catch (const Error& error) {
    trial.obstacle = error.what();
    return trial;
  }
  // From here a failure is the comparison's.
  run_trial(task, task.monitor, trial, watch.seconds());
  return trial;
}

}  // namespace

double BackendTrial::seconds() const {
  double total = 0;
  for (const PhaseTime& time : ranking.seconds) total += time.seconds;
  return total;
}

std::vector<BackendTrial> try_backends(const Task& task, double reference_seconds) {
  std::vector<BackendTrial> trials;
  for (const Backend backend : find_method(task.options.method).backends) {
    if (backend == Backend::reference) {
      trials.push_back(try_reference(task, reference_seconds));
    } else if (backend == Backend::cuda) {
      trials.push_back(try_cuda(task));
    } else {
      trials.push_back({.backend = backend, .device = count_of(task.threads, "thread")});
      run_trial(task, task.monitor, trials.back());
    }
  }
  return trials;
}

bool agree(const BackendTrial& first, const BackendTrial& second) {
  const auto alike = [&](const auto& one, const auto& other) {
    const auto [left, right] = std::ranges::mismatch(one, other);
    if (first.is_complete && second.is_complete) return left == one.end() && right == other.end();
    return left == one.end() || right == other.end();
  };
  return alike(first.ranking.order, second.ranking.order) &&
         alike(first.ranking.scores, second.ranking.scores) &&
         alike(first.ranking.centralities, second.ranking.centralities);
}

std::optional<double> speed_up(const BackendTrial& trial, const BackendTrial& baseline) {
  if (trial.is_complete && baseline.is_complete) return baseline.seconds() / trial.seconds();
  const std::size_t rounds = std::min(trial.elapsed.size(), baseline.elapsed.size());
  if (rounds == 0) return std::nullopt;
  return baseline.elapsed[rounds - 1] / trial.elapsed[rounds - 1];
}

}  // namespace optiperc

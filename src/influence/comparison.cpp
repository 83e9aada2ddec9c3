#include "influence/comparison.hpp"

#include <algorithm>
#include <chrono>
#include <future>

#include "gpu/gpu.hpp"
#include "influence/backend_choice.hpp"
#include "support/monitoring.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// Leaves the rounds that were finished in `trial` if `monitor` cancels it.
void run_trial(const Task& task, const Monitor& monitor, BackendTrial& trial) {
  Options options = task.options;
  options.backend = trial.backend;
  const Stopwatch watch;
  const OpenBackend backend = open_backend(make_task(task.graph, options, monitor));
  trial.setup_seconds = watch.seconds();
  run_adaptive_loop(*backend.engine, task.batch, task.stop, trial.run, [&] {
    trial.elapsed.push_back(watch.seconds());
    report_progress(monitor, "comparing",
                    share(trial.run.degrees_removed, task.graph.edge_count()));
  });
  trial.is_complete = true;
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
  try {
    done.get();
  } catch (const Interrupted&) {
    throw_if_cancelled(task.monitor);
  }
  return trial;
}

BackendTrial try_cuda(const Task& task) {
  BackendTrial trial{.backend = Backend::cuda};
  try {
    trial.device = gpu::device_name(task.options.device);
  } catch (const Error& error) {
    trial.obstacle = error.what();
    return trial;
  }
  // From here a failure is the comparison's. The check also keeps CUDA's start out of the times.
  require_working_gpu(task.options.device);
  run_trial(task, task.monitor, trial);
  return trial;
}

}  // namespace

std::vector<BackendTrial> try_backends(const Task& task, double reference_seconds) {
  std::vector<BackendTrial> trials;
  trials.push_back(try_reference(task, reference_seconds));
  trials.push_back({.backend = Backend::cpu, .device = count_of(task.threads, "thread")});
  run_trial(task, task.monitor, trials.back());
  trials.push_back(try_cuda(task));
  return trials;
}

bool agree(const BackendTrial& first, const BackendTrial& second) {
  const AdaptiveRun& one = first.run;
  const AdaptiveRun& other = second.run;
  if (first.is_complete && second.is_complete && one.order.size() != other.order.size())
    return false;
  const auto common = static_cast<std::ptrdiff_t>(std::min(one.order.size(), other.order.size()));
  return std::equal(one.order.begin(), one.order.begin() + common, other.order.begin()) &&
         std::equal(one.scores.begin(), one.scores.begin() + common, other.scores.begin());
}

std::optional<double> speed_up(const BackendTrial& trial, const BackendTrial& baseline) {
  if (trial.is_complete && baseline.is_complete) return baseline.seconds() / trial.seconds();
  const std::size_t rounds = std::min(trial.elapsed.size(), baseline.elapsed.size());
  if (rounds == 0) return std::nullopt;
  return baseline.elapsed[rounds - 1] / trial.elapsed[rounds - 1];
}

}  // namespace optiperc

#include "influence/adaptive_loop.hpp"

#include <algorithm>

#include "support/stopwatch.hpp"

namespace optiperc {
namespace {

/// Counting components costs more than a few spare removals, which the curve cuts off exactly.
std::size_t next_stop_check(std::size_t removed, NodeCount stop) {
  return removed + std::max(std::min<std::size_t>(stop / 4, removed / 8), removed / 64) + 1;
}

}  // namespace

void run_adaptive_loop(InfluenceBackend& backend, NodeCount batch, NodeCount stop, AdaptiveRun& run,
                       const std::function<void()>& after_round) {
  Stopwatch watch;
  std::size_t check_at = 0;
  while (true) {
    if (run.order.size() >= check_at) {
      const bool unfinished = backend.has_component_above(stop);
      run.component_seconds += watch.lap();
      if (!unfinished) break;
      check_at = next_stop_check(run.order.size(), stop);
    }
    const std::span<const Candidate> picks = backend.select(batch);
    if (picks.empty()) break;
    for (const Candidate& pick : picks) {
      run.order.push_back(pick.node);
      run.scores.push_back(pick.score);
      run.degrees_removed += pick.degree;
    }
    run.select_seconds += watch.lap();
    backend.remove_selected();
    run.remove_seconds += watch.lap();
    ++run.rounds;
    after_round();
  }
}

}  // namespace optiperc

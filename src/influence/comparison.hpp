#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/task.hpp"
#include "influence/adaptive_loop.hpp"

namespace optiperc {

/// One backend's adaptive loop, timed.
struct BackendTrial {
  Backend backend;
  std::string device{};
  /// Why it did not run; empty if it did.
  std::string obstacle{};
  bool is_complete = false;
  double setup_seconds = 0;
  AdaptiveRun run{};
  /// Since the start of the set-up, at the end of each round.
  std::vector<double> elapsed{};

  [[nodiscard]] double seconds() const {
    return setup_seconds + run.select_seconds + run.remove_seconds + run.component_seconds;
  }
};

/// Runs reference, cpu and cuda. The reference is stopped after `reference_seconds`.
std::vector<BackendTrial> try_backends(const Task& task, double reference_seconds);

/// The same nodes with the same scores, as far as both went.
bool agree(const BackendTrial& first, const BackendTrial& second);

/// Over the rounds that both finished, if there are any.
std::optional<double> speed_up(const BackendTrial& trial, const BackendTrial& baseline);

}  // namespace optiperc

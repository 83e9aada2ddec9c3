#pragma once

// `run_experiment` for the fronts, which make their own plans and show the overview.

#include <optional>

#include "experiment/merge.hpp"
#include "optiperc/experiment.hpp"

namespace optiperc {

struct FinishedRun {
  RunOutcome outcome;
  /// Unset if other shards still have jobs to do.
  std::optional<Overview> overview{};
};

FinishedRun run_plan(Plan plan, const std::string& folder, const RunOptions& options,
                     const Monitor& monitor);

}  // namespace optiperc

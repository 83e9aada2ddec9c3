#pragma once

#include <cstddef>
#include <string>

#include "optiperc/monitor.hpp"

namespace optiperc {

struct RunOptions {
  /// "K/N" runs the K-th of N parts of the jobs. Empty takes the rank from MPI or Slurm, if any.
  std::string shard{};
  /// 0 takes every core.
  unsigned threads = 0;
};

struct RunOutcome {
  /// In the whole experiment; the rest are left to other shards.
  std::size_t jobs = 0;
  std::size_t finished = 0;
  std::size_t failed = 0;
};

/// Runs the jobs of a JSON config that `folder` does not hold yet, then writes its tables and
/// report. A failed job is reported to `monitor` and counted. Throws Error if the config is bad,
/// or if the folder holds another experiment.
RunOutcome run_experiment(const std::string& config, const std::string& folder,
                          const RunOptions& options = {}, const Monitor& monitor = {});

}  // namespace optiperc

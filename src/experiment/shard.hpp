#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace optiperc {

/// This process's part of the jobs.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
  /// Among the ranks on this machine, if a launcher says.
  std::optional<unsigned> local_rank{};

  /// Each row of `count` jobs is dealt from another start, or one shard might get every slow
  /// method.
  [[nodiscard]] bool owns(std::size_t job) const { return (job + job / count) % count == index; }
};

/// From "K/N", where K may count from 0 or from 1; if that is empty, from MPI's or Slurm's
/// variables.
Shard find_shard(const std::string& given);

}  // namespace optiperc

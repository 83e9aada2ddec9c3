#include "experiment/shard.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

std::optional<unsigned> variable(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? std::nullopt : parse_number<unsigned>(text);
}

Shard shard_of_launcher() {
  constexpr std::array<std::array<const char*, 3>, 3> kLaunchers{{
      {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK"},
      {"PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID"},
      {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID"},
  }};
  for (const auto& [rank, size, local] : kLaunchers) {
    const unsigned count = variable(size).value_or(0);
    if (const auto index = variable(rank); index && *index < count)
      return {*index, count, variable(local)};
  }
  return {};
}

}  // namespace

Shard find_shard(const std::string& given) {
  Shard shard = shard_of_launcher();
  if (!given.empty()) {
    const std::size_t slash = given.find('/');
    const auto index = parse_number<unsigned>(given.substr(0, slash));
    const auto count = parse_number<unsigned>(given.substr(slash + 1));
    if (slash == std::string::npos || !index || count.value_or(0) == 0 || index > count) {
      throw OptionError("--shard: expected K/N, such as 2/8; found " + quote(given));
    }
    return {*index % *count, *count, shard.local_rank};
  }
  const auto task = variable("SLURM_ARRAY_TASK_ID");
  if (const unsigned tasks = variable("SLURM_ARRAY_TASK_COUNT").value_or(0); task && tasks > 0) {
    const unsigned step = std::max(1U, variable("SLURM_ARRAY_TASK_STEP").value_or(1));
    shard.index +=
        shard.count * ((*task - variable("SLURM_ARRAY_TASK_MIN").value_or(0)) / step % tasks);
    shard.count *= tasks;
  }
  return shard;
}

}  // namespace optiperc

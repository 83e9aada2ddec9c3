#pragma once

#include <memory>

#include "graph/task.hpp"
#include "influence/backend.hpp"

namespace optiperc {

struct OpenBackend {
  Backend kind;
  std::unique_ptr<InfluenceBackend> engine;
};

/// Throws Error, with the reason, unless the device is there and agrees with the CPU on a small
/// graph. Each device is checked once in a process.
void require_working_gpu(unsigned device);

/// One for each device; empty if there is none, for whatever reason.
std::vector<std::string> gpu_names();

/// Only `automatic` falls back to the CPU, and says why.
OpenBackend open_backend(const Task& task);

}  // namespace optiperc

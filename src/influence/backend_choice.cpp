#include "influence/backend_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "gpu/gpu.hpp"
#include "support/monitoring.hpp"
#include "support/random.hpp"

namespace optiperc {
namespace {

/// Sparse and random, with a clump whose balls overflow a warp's queue.
Graph self_check_graph() {
  constexpr NodeCount kNodes = 600;
  Random random(1);
  std::vector<Edge> edges;
  for (Node node = 0; node < kNodes; ++node) {
    edges.push_back({node, random.below(kNodes)});
    if (node % 2 == 0) edges.push_back({node, random.below(4U)});
  }
  return {kNodes, edges};
}

bool agrees_with_cpu(unsigned device) {
  const Graph graph = self_check_graph();
  const Monitor silent;
  const auto cpu = make_cpu_backend(graph, 3, 1, silent);
  const auto cuda = gpu::make_backend(graph, 3, {.device = device}, silent);
  for (int round = 0; round < 4; ++round) {
    if (!std::ranges::equal(cuda->select(16), cpu->select(16))) return false;
    cpu->remove_selected();
    cuda->remove_selected();
  }
  return cuda->scores() == cpu->scores() && cuda->component_labels() == cpu->component_labels() &&
         cuda->has_component_above(6) == cpu->has_component_above(6);
}

}  // namespace

void require_working_gpu(unsigned device) {
  static std::mutex mutex;
  static std::set<unsigned> passed;
  const std::lock_guard lock(mutex);
  if (passed.contains(device)) return;
  const std::string name = gpu::device_name(device);
  if (!agrees_with_cpu(device)) throw Error(name + " failed a self-check against the CPU");
  passed.insert(device);
}

std::vector<std::string> gpu_names() {
  std::vector<std::string> names;
  try {
    while (true) names.push_back(gpu::device_name(static_cast<unsigned>(names.size())));
  } catch (const Error&) {
    return names;
  }
}

OpenBackend open_backend(const Task& task) {
  const Options& options = task.options;
  if (options.backend == Backend::reference) {
    return {Backend::reference, make_reference_backend(task.graph, options.radius, task.monitor)};
  }
  if (options.backend != Backend::cpu) {
    try {
      require_working_gpu(options.device);
      return {Backend::cuda, gpu::make_backend(task.graph, options.radius,
                                               {.device = options.device}, task.monitor)};
    } catch (const Interrupted&) {
      throw;
    } catch (const std::runtime_error& error) {
      if (options.backend == Backend::cuda) {
        throw Error(fmt::format("cannot use the GPU: {}. Pass --backend cpu to run without it.",
                                error.what()));
      }
      note(task.monitor, fmt::format("using the CPU: {}", error.what()));
    }
  }
  return {Backend::cpu, make_cpu_backend(task.graph, options.radius, task.threads, task.monitor)};
}

}  // namespace optiperc

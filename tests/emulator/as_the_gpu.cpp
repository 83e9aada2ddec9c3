// Makes the emulator the GPU of optiperc-emulated. OPTIPERC_EMULATOR_COUNTS prints what it counted.

#include <cstdio>
#include <cstdlib>

#include "emulator/emulated_gpu.hpp"
#include "emulator/simt.hpp"
#include "gpu/gpu.hpp"
#include "support/monitoring.hpp"

namespace optiperc::gpu {
namespace {

/// Of the last backend, which leaves out the self-check.
struct PrintedAtExit {
  GpuCounts counts;
  NodeCount nodes = 0;

  ~PrintedAtExit() {
    if (std::getenv("OPTIPERC_EMULATOR_COUNTS") == nullptr) return;
    static_cast<void>(
        std::fprintf(stderr, "busy lanes %.3f, searches per node %.3f, overflow share %.4f\n",
                     share(simt::machine.busy_expansion_lanes, simt::machine.expansion_lanes),
                     share(counts.searches, nodes), share(counts.overflows, counts.searches)));
  }
} last_run;

}  // namespace

std::string device_name(unsigned device) { return emulated_gpu::device_name(device); }

std::unique_ptr<InfluenceBackend> make_backend(const Graph& graph, std::uint32_t radius,
                                               const GpuSettings& settings,
                                               const Monitor& monitor) {
  simt::machine = {};
  last_run.counts = {};
  last_run.nodes = graph.node_count();
  GpuSettings counted = settings;
  counted.counts = &last_run.counts;
  return emulated_gpu::make_backend(graph, radius, counted, monitor);
}

}  // namespace optiperc::gpu

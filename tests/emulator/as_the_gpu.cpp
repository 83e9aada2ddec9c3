// Makes the emulator the GPU of optiperc-emulated. OPTIPERC_EMULATOR_CARDS sets the number of
// cards, and OPTIPERC_EMULATOR_COUNTS prints what was counted.

#include <fmt/format.h>

#include <cstdlib>

#include "emulator/emulated_gpu.hpp"
#include "emulator/simt.hpp"
#include "influence/backend.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc::gpu {
namespace {

class Observer {
 public:
  Observer() {
    const char* cards = std::getenv("OPTIPERC_EMULATOR_CARDS");
    simt::machine.devices = parse_number<int>(cards != nullptr ? cards : "").value_or(1);
    // The unit tests look for races. Here it would make a slow card seven times slower.
    simt::machine.checks_races = false;
  }
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;

  ~Observer() {
    if (is_counting_) static_cast<void>(std::fputs(report().c_str(), stderr));
  }

  /// Counts from here on, which leaves out the self-check. Only a lone job can be counted so.
  GpuSettings watch(const Graph& graph, GpuSettings settings) {
    if (!is_counting_ || simt::machine.devices > 1) return settings;
    simt::machine = {.checks_races = false};
    counts_ = {};
    nodes_ = graph.node_count();
    settings.counts = &counts_;
    return settings;
  }

 private:
  [[nodiscard]] std::string report() const {
    const simt::Machine& machine = simt::machine;
    const auto by_card =
        std::span(machine.launches_by_device).first(static_cast<std::size_t>(machine.devices));
    std::string text = fmt::format(
        "calls {}\nstreams {}\nlaunches by card {}\narcs {}\npeak bytes {}\n", machine.calls,
        machine.streams_created, fmt::join(by_card, " "), machine.arcs, machine.peak_bytes);
    if (counts_.rounds == 0) return text;
    return text + fmt::format(
                      "rounds {}\nlaunches per round {:.2f}\nwaits per round {:.2f}\n"
                      "sorted per node {:.3f}\nsearches per node {:.3f}\noverflow share {:.4f}\n"
                      "busy lanes {:.3f}\n",
                      counts_.rounds, share(machine.launches, counts_.rounds),
                      share(machine.waits, counts_.rounds), share(counts_.sorted, nodes_),
                      share(counts_.searches, nodes_), share(counts_.overflows, counts_.searches),
                      share(machine.busy_expansion_lanes, machine.expansion_lanes));
  }

  bool is_counting_ = std::getenv("OPTIPERC_EMULATOR_COUNTS") != nullptr;
  GpuCounts counts_;
  NodeCount nodes_ = 0;
} observer;

std::unique_ptr<InfluenceBackend> open_watched(const Graph& graph, std::uint32_t radius,
                                               const GpuSettings& settings,
                                               const Monitor& monitor) {
  return emulated_gpu::platform().influence(graph, radius, observer.watch(graph, settings),
                                            monitor);
}

}  // namespace

const Platform& platform() {
  static const Platform table = [] {
    Platform watched = emulated_gpu::platform();
    watched.influence = open_watched;
    return watched;
  }();
  return table;
}

}  // namespace optiperc::gpu

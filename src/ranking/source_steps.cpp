#include "ranking/source_steps.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ranking/centralities.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

/// A step ends by waiting for its slowest thread, so each gets several turns in it.
constexpr std::size_t kTurnsPerStep = 8;

}  // namespace

SourceSteps::SourceSteps(const Task& task, std::size_t grain)
    : task_(task), sources_(rank_at_random(task).order) {
  sources_.resize(std::min<std::size_t>(count(), task.options.samples.value_or(UINT32_MAX)));
  std::ranges::sort(sources_);
  // Fewer turns where there would be too few steps left to try a card on.
  const std::size_t turn = grain * task.threads;
  per_step_ = turn * std::clamp<std::size_t>(count() / turn / 16, 1, kTurnsPerStep);
}

void SourceSteps::warn_if_slow(double quick_visits) const {
  const double visits =
      2 * static_cast<double>(count()) * static_cast<double>(task_.graph.edge_count());
  if (visits <= quick_visits * task_.threads || task_.options.samples) return;
  note(task_.monitor,
       fmt::format("warning: {} searches from every node, {:.0e} edge visits in all, and may take "
                   "long. --samples 1000 estimates it from that many nodes.",
                   task_.options.method, visits));
}

std::span<const Node> SourceSteps::next() const {
  return std::span(sources_).subspan(done_, std::min(per_step_, count() - done_));
}

bool SourceSteps::finish_step() {
  done_ += next().size();
  return done_ < count();
}

double SourceSteps::progress() const { return share(done_, count()); }

}  // namespace optiperc

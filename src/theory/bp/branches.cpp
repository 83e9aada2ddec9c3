#include "theory/bp/branches.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "theory/bp/lanes.hpp"

namespace optiperc::bp {
namespace {

/// Two cells share the ways in this much of a cell's width about their border, each way with its
/// own x. At a sharp border the messages would jump, and so could not settle.
constexpr float kBorder = 0.25F;
/// A smaller share of a way is dropped.
constexpr float kLeastShare = 1e-6F;
/// Smaller chances count as 0, as their products would be subnormal and slow.
constexpr float kLeastEscape = 1e-12F;

}  // namespace

Convolver::Convolver(Resolution resolution, double initial)
    : bins_(resolution.bins), crowding_(static_cast<float>(std::sqrt(initial))) {
  for (std::size_t point = 0; point < resolution.points; ++point) {
    const float along = static_cast<float>(point) / static_cast<float>(resolution.points - 1);
    points_.push_back((1 - along) * (1 + crowding_) / (1 - along + crowding_));
  }
}

float Convolver::position(float chance) const {
  return (1 - chance) * (1 + crowding_) / (1 - chance + crowding_);
}

Convolver::Place Convolver::place_of(float z) const {
  const auto last = static_cast<int>(points_.size()) - 1;
  const auto before = static_cast<std::uint32_t>(
      std::min(static_cast<int>(position(z) * static_cast<float>(last)), last - 1));
  return {before, (points_[before] - z) / (points_[before] - points_[before + 1])};
}

void Convolver::locate(const Branches& branches, Places& places) const {
  places.before.resize(branches.log_weights.size());
  places.onward.resize(branches.log_weights.size());
  std::size_t entry = 0;
  for (const float escape : branches.escapes) {
    for (const float z : points_) {
      const Place place = place_of(z * escape);
      places.before[entry] = place.before;
      places.onward[entry++] = place.onward;
    }
  }
}

void Convolver::join(const Branches& first, const Branches& second, Branches& joined) {
  const std::size_t width = points_.size();
  locate(first, first_places_);
  locate(second, second_places_);
  pairs_.escapes.clear();
  for (const float one : first.escapes) {
    for (const float other : second.escapes) pairs_.escapes.push_back(one * other);
  }
  pairs_.log_weights.resize(std::max(pairs_.log_weights.size(), pairs_.escapes.size() * width));
  const auto read = [](const float* weights, const Places& places, std::size_t entry) {
    const Lanes before = gather(weights, &places.before[entry]);
    const Lanes after = gather(weights + 1, &places.before[entry]);
    return before + load(&places.onward[entry]) * (after - before);
  };
  float* to = pairs_.log_weights.data();
  for (std::size_t one = 0; one < first.log_weights.size(); one += width) {
    for (std::size_t other = 0; other < second.log_weights.size(); other += width) {
      for (std::size_t point = 0; point < width; point += kLanes, to += kLanes) {
        store(to, read(&first.log_weights[one], second_places_, other + point) +
                      read(&second.log_weights[other], first_places_, one + point));
      }
    }
  }
  pairs_.log_weight_if_immunised = first.log_weight_if_immunised + second.log_weight_if_immunised;
  merge(pairs_, joined);
}

/// Cell 0 is for an x of exactly 1: a vaccine must not merge with a small risk.
void Convolver::assign_cells(std::span<const float> escapes) {
  parts_.clear();
  const auto bins = static_cast<float>(bins_);
  for (std::uint32_t way = 0; way < escapes.size(); ++way) {
    if (escapes[way] >= 1) {
      parts_.push_back({way, 0, 1});
      continue;
    }
    const float along = std::clamp(position(escapes[way]) * bins + 0.5F, 1.0F, bins);
    const auto cell = static_cast<std::uint32_t>(along);
    const float onward =
        std::clamp((along - static_cast<float>(cell) - 0.5F) / kBorder + 0.5F, 0.0F, 1.0F);
    if (onward < 1 - kLeastShare) parts_.push_back({way, cell, 1 - onward});
    if (onward > kLeastShare) parts_.push_back({way, cell + 1, onward});
  }
}

void Convolver::merge(const Branches& ways, Branches& merged) {
  const std::size_t width = points_.size();
  assign_cells(ways.escapes);
  peaks_.assign((bins_ + 1) * width, std::numeric_limits<float>::lowest());
  sums_.assign(peaks_.size(), 0);
  moments_.assign(peaks_.size(), 0);
  for (const Part part : parts_) {
    const float* from = &ways.log_weights[part.way * width];
    float* peak = &peaks_[part.cell * width];
    for (std::size_t point = 0; point < width; point += kLanes)
      store(peak + point, larger(load(peak + point), load(from + point)));
  }
  for (const Part part : parts_) {
    const float* from = &ways.log_weights[part.way * width];
    const float* peak = &peaks_[part.cell * width];
    float* sum = &sums_[part.cell * width];
    float* moment = &moments_[part.cell * width];
    const float escape = ways.escapes[part.way];
    for (std::size_t point = 0; point < width; point += kLanes) {
      const Lanes weight = part.share * exp_of(load(from + point) - load(peak + point));
      store(sum + point, load(sum + point) + weight);
      store(moment + point, load(moment + point) + escape * weight);
    }
  }

  const float greatest = std::ranges::max(peaks_);
  merged.log_weight_if_immunised = ways.log_weight_if_immunised - greatest;
  merged.escapes.clear();
  merged.log_weights.clear();
  for (std::size_t start = 0; start < sums_.size(); start += width) {
    if (sums_[start] == 0) continue;
    float total = 0;
    for (std::size_t entry = start; entry < start + width; ++entry) {
      total += moments_[entry] / sums_[entry];
      merged.log_weights.push_back(peaks_[entry] - greatest + std::log(sums_[entry]));
    }
    const float escape = total / static_cast<float>(width);
    merged.escapes.push_back(escape < kLeastEscape ? 0 : std::min(escape, 1.0F));
  }
}

}  // namespace optiperc::bp

#pragma once

// Confidence bounds on a mean. Each bets on the samples at a few fixed stakes and applies Ville's
// inequality, so it holds however the number of samples was decided.

#include <cstdint>

namespace optiperc {

/// For independent samples from 0 to 1. They may be stratified, if each batch is whole. The mean
/// is above the bound with a chance of at most `risk`.
double mean_upper_bound(double sum, std::uint64_t count, double risk);

struct SampleSums {
  std::uint64_t count = 0;
  double sum = 0;
  double squares = 0;
  double least = 0;

  void add(double sample) {
    least = count++ == 0 || sample < least ? sample : least;
    sum += sample;
    squares += sample * sample;
  }
};

/// For independent samples that are not negative, with no need of a largest value.
double mean_lower_bound(const SampleSums& samples, double risk);

}  // namespace optiperc

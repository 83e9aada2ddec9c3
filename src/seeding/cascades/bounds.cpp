#include "seeding/cascades/bounds.hpp"

#include <algorithm>
#include <array>

#include "support/portable_math.hpp"

namespace optiperc {

double mean_upper_bound(double sum, std::uint64_t count, double risk) {
  // Chernoff: E exp(-sX) <= 1 - mean (1 - exp(-s)), solved for the mean.
  constexpr int kStakes = 16;
  const double surprise = portable_log(kStakes / risk);
  double bound = 1;
  double stake = 4;
  for (int index = 0; index < kStakes && count > 0; ++index, stake /= 2) {
    const double exponent = (surprise + stake * sum) / static_cast<double>(count);
    bound = std::min(bound, (1 - portable_exp(-exponent)) / (1 - portable_exp(-stake)));
  }
  return bound;
}

double mean_lower_bound(const SampleSums& samples, double risk) {
  // If the mean is m, the product of 1 + sy, with y = X / m - 1, is a martingale. Its logarithm is
  // at least the sum of sy + (s + log(1 - s)) y^2, which is a parabola in 1 / m.
  constexpr std::array kStakes{0.9, 0.7, 0.4, 0.2, 0.08, 0.03, 0.01, 0.003};
  const double surprise = portable_log(kStakes.size() / risk);
  const auto count = static_cast<double>(samples.count);
  double bound = 0;
  for (const double stake : kStakes) {
    const double curvature = -stake - portable_log(1 - stake);
    const double linear = (stake + 2 * curvature) * samples.sum;
    const double constant = (stake + curvature) * count + surprise;
    const double discriminant = linear * linear - 4 * curvature * samples.squares * constant;
    // The larger root in m is ruled out. The product only grows as m falls, so all below are too.
    if (discriminant > 0)
      bound = std::max(bound, (linear + std::sqrt(discriminant)) / constant / 2);
    // With a handful of samples the parabola rules nothing out, but the least of them still does.
    if (count > 0)
      bound = std::max(bound, samples.least / (1 + (portable_exp(surprise / count) - 1) / stake));
  }
  return bound;
}

}  // namespace optiperc

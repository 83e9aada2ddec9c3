#pragma once

#include <cmath>
#include <cstddef>
#include <span>

namespace optiperc {

/// A running mean and its standard error (Welford's method).
class Mean {
 public:
  void add(double sample) {
    const double step = sample - mean_;
    mean_ += step / static_cast<double>(++count_);
    squares_ += step * (sample - mean_);
  }

  [[nodiscard]] double value() const { return mean_; }
  /// 0 for a single sample.
  [[nodiscard]] double error() const {
    return count_ < 2 ? 0 : std::sqrt(squares_ / static_cast<double>(count_ * (count_ - 1)));
  }
  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

struct Estimate {
  double value;
  double error;
  /// The squares of the points' distances from the line, each over its own error, summed.
  double chi_squared = 0;
};

/// Where the least-squares line meets x = 0. Its error is the larger of what the points' own
/// errors and their scatter about the line imply.
inline Estimate intercept(std::span<const double> x, std::span<const double> y,
                          std::span<const double> errors) {
  const auto count = static_cast<double>(x.size());
  double mean_x = 0;
  double spread = 0;
  for (const double value : x) mean_x += value / count;
  for (const double value : x) spread += (value - mean_x) * (value - mean_x);
  const auto weight = [&](std::size_t at) {
    return 1 / count - mean_x * (x[at] - mean_x) / spread;
  };
  double height = 0;
  double slope = 0;
  for (std::size_t at = 0; at < x.size(); ++at) {
    height += weight(at) * y[at];
    slope += (x[at] - mean_x) / spread * y[at];
  }
  double from_errors = 0;
  double scatter = 0;
  double chi_squared = 0;
  for (std::size_t at = 0; at < x.size(); ++at) {
    const double residual = y[at] - height - slope * x[at];
    from_errors += std::pow(weight(at) * errors[at], 2);
    scatter += count > 2 ? std::pow(residual, 2) / (count - 2) : 0;
    chi_squared += errors[at] > 0 ? std::pow(residual / errors[at], 2) : 0;
  }
  return {height,
          std::sqrt(std::fmax(from_errors, scatter * (1 / count + mean_x * mean_x / spread))),
          chi_squared};
}

}  // namespace optiperc

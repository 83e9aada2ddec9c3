#pragma once

#include <functional>
#include <vector>

#include "optiperc/monitor.hpp"

namespace optiperc {

using Vector = std::vector<double>;

/// Sums in fixed blocks, so that the threads do not change the rounding.
double dot(const Vector& first, const Vector& second, unsigned threads);

struct Eigenpair {
  double value = 0;
  /// Of length 1.
  Vector vector{};
  bool converged = false;
};

/// The largest eigenvalue of a symmetric matrix, to a residual of `tolerance` times the value.
/// Lanczos' method, run twice so that no basis has to be kept. `multiply` sets its second argument.
Eigenpair largest_eigenpair(const std::function<void(const Vector&, Vector&)>& multiply,
                            Vector start, double tolerance, unsigned threads,
                            const Monitor& monitor);

}  // namespace optiperc

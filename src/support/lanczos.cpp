#include "support/lanczos.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/monitoring.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kMostLanczosSteps = 20'000;

void normalise(Vector& vector, unsigned threads) {
  const double length = std::sqrt(dot(vector, vector, threads));
  for (double& entry : vector) entry /= length;
}

/// `beside[i]` links rows i and i + 1.
struct Tridiagonal {
  Vector diagonal;
  Vector beside;

  /// Of shift - T. They are all positive exactly if the shift is above every eigenvalue.
  bool find_pivots(double shift, Vector& pivots) const {
    pivots.resize(diagonal.size());
    for (std::size_t row = 0; row < diagonal.size(); ++row) {
      pivots[row] = shift - diagonal[row] -
                    (row > 0 ? beside[row - 1] * beside[row - 1] / pivots[row - 1] : 0);
      if (pivots[row] <= 0) return false;
    }
    return true;
  }

  /// By bisection, and then inverse iteration.
  [[nodiscard]] Eigenpair largest() const {
    double low = std::ranges::max(diagonal);
    double high = low + 2 * std::ranges::max(beside) + 1;
    Vector pivots;
    for (int step = 0; step < 70; ++step)
      (find_pivots((low + high) / 2, pivots) ? high : low) = (low + high) / 2;
    find_pivots(high + 1e-14 * (1 + std::abs(high)), pivots);
    Vector vector(diagonal.size(), 1);
    for (int pass = 0; pass < 3; ++pass) {
      for (std::size_t row = 1; row < vector.size(); ++row)
        vector[row] += vector[row - 1] * beside[row - 1] / pivots[row - 1];
      for (std::size_t row = vector.size(); row-- > 0;) {
        vector[row] =
            (vector[row] + (row + 1 < vector.size() ? beside[row] * vector[row + 1] : 0)) /
            pivots[row];
      }
      normalise(vector, 1);
    }
    return {low, vector};
  }
};

}  // namespace

double dot(const Vector& first, const Vector& second, unsigned threads) {
  constexpr std::size_t kBlock = 1 << 14;
  Vector sums(first.size() / kBlock + 1, 0);
  parallel_for(threads, first.size(), kBlock, [&](Chunk chunk) {
    sums[chunk.begin / kBlock] = std::inner_product(
        first.data() + chunk.begin, first.data() + chunk.end, second.data() + chunk.begin, 0.0);
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

Eigenpair largest_eigenpair(const std::function<void(const Vector&, Vector&)>& multiply,
                            Vector start, double tolerance, unsigned threads,
                            const Monitor& monitor) {
  normalise(start, threads);
  const std::size_t size = start.size();
  Vector previous(size, 0);
  Vector current = start;
  Vector next(size);
  Tridiagonal projected;
  const auto advance = [&](std::size_t step) {
    throw_if_cancelled(monitor);
    const bool is_new = step == projected.diagonal.size();
    multiply(current, next);
    if (is_new) projected.diagonal.push_back(dot(current, next, threads));
    const double along = projected.diagonal[step];
    const double behind = step > 0 ? projected.beside[step - 1] : 0;
    parallel_each(threads, size,
                  [&](std::size_t at) { next[at] -= along * current[at] + behind * previous[at]; });
    if (is_new) projected.beside.push_back(std::sqrt(dot(next, next, threads)));
    const double scale = projected.beside[step] > 0 ? 1 / projected.beside[step] : 0;
    parallel_each(threads, size, [&](std::size_t at) { next[at] *= scale; });
    previous.swap(current);
    current.swap(next);
  };

  Eigenpair small;
  for (std::size_t step = 0, next_check = 0; step < kMostLanczosSteps && !small.converged; ++step) {
    advance(step);
    if (step < next_check && projected.beside[step] > 1e-8) continue;
    next_check = step + 1 + step / 32;
    small = projected.largest();
    small.converged =
        projected.beside[step] * std::abs(small.vector.back()) <= tolerance * std::abs(small.value);
  }
  Eigenpair found{small.value, Vector(size, 0), small.converged};
  current = std::move(start);
  for (std::size_t step = 0; step < small.vector.size(); ++step) {
    if (step > 0) advance(step - 1);
    parallel_each(threads, size,
                  [&](std::size_t at) { found.vector[at] += small.vector[step] * current[at]; });
  }
  normalise(found.vector, threads);
  return found;
}

}  // namespace optiperc

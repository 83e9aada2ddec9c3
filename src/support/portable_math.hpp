#pragma once

// The C library's exp and log may differ in the last bit between machines, and one bit can change
// a seeded search. These use only arithmetic that IEEE 754 fixes.

#include <cmath>

namespace optiperc {

constexpr double kLnTwo = 0.6931471805599453;

/// For arguments within about 700 of zero.
inline double portable_exp(double power) {
  const double doublings = std::floor(power / kLnTwo + 0.5);
  const double rest = power - doublings * kLnTwo;
  double sum = 1;
  for (int term = 14; term > 0; --term) sum = 1 + sum * rest / term;
  return std::ldexp(sum, static_cast<int>(doublings));
}

/// For positive arguments.
inline double portable_log(double value) {
  int doublings = 0;
  const double fraction = std::frexp(value, &doublings);
  const double ratio = (fraction - 1) / (fraction + 1);
  double sum = 0;
  for (int term = 33; term > 0; term -= 2) sum = sum * ratio * ratio + 1.0 / term;
  return 2 * ratio * sum + doublings * kLnTwo;
}

}  // namespace optiperc

#pragma once

#include <cstdint>
#include <utility>

namespace optiperc {

/// SplitMix64's finaliser (Steele, Lea and Flood 2014): every input bit affects every output bit.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/// SplitMix64 with its own distributions: those of <random> differ between standard libraries,
/// and a seed must give the same result everywhere.
class Random {
 public:
  /// Different streams of one seed are independent.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scramble(scramble(seed) + stream)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15); }

  /// Uniform in [0, bound), with a bias below bound / 2^64.
  template <class Unsigned>
  Unsigned below(Unsigned bound) {
    return static_cast<Unsigned>((static_cast<__uint128_t>(bits()) * bound) >> 64);
  }

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1.0p-53; }

  template <class Container>
  void shuffle(Container& items) {
    for (auto left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace optiperc

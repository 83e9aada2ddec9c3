#pragma once

// Four floats at once, in the vector type that GCC and Clang give every processor.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace optiperc::bp {

constexpr std::size_t kLanes = 4;
using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

inline Lanes load(const float* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

inline void store(float* to, Lanes lanes) { std::memcpy(to, &lanes, sizeof lanes); }

inline Lanes gather(const float* from, const std::uint32_t* at) {
  return Lanes{from[at[0]], from[at[1]], from[at[2]], from[at[3]]};
}

inline Lanes larger(Lanes one, Lanes other) { return one > other ? one : other; }

/// e to each power up to 0, within 1 part in 100,000. It stops falling at e^-40, which adds
/// nothing to 1 and keeps later products clear of the slow subnormal numbers.
inline Lanes exp_of(Lanes powers) {
  using Bits = std::uint32_t __attribute__((vector_size(sizeof(Lanes))));
  constexpr float kLnTwo = 0.69314718F;
  constexpr float kRounder = 0x1.8p23F;  // adding it leaves the nearest integer in the low bits
  constexpr int kFractionBits = 23;
  powers = larger(powers, Lanes{} - 40);
  const Lanes doublings = powers * (1 / kLnTwo) + kRounder;
  const Lanes rest = powers - (doublings - kRounder) * kLnTwo;
  const Lanes series =
      1 + rest * (1 + rest * (0.5F + rest * (1.0F / 6 + rest * (1.0F / 24 + rest * (1.0F / 120)))));
  return std::bit_cast<Lanes>(std::bit_cast<Bits>(series) +
                              (std::bit_cast<Bits>(doublings) << kFractionBits));
}

}  // namespace optiperc::bp

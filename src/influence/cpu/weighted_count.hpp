#pragma once

// For each bit of a mask, the total weight of the masks that have it set. The totals are kept
// bit-sliced, a mask for each binary digit, and added to by carry-save adders (Harley and Seal; see
// Klarqvist, Muła and Lemire 2021). A mask then costs a few vector operations, not one for each
// bit.

#include <array>
#include <bit>
#include <cstdint>
#include <span>

namespace optiperc {

/// `Mask` is a Pack of 64-bit words. Totals must stay below 2^32.
template <class Mask>
class WeightedCount {
 public:
  static constexpr std::size_t kRun = 8;

  void add(const Mask& mask, std::uint32_t weight) {
    for (; weight != 0; weight &= weight - 1)
      add_at(static_cast<unsigned>(std::countr_zero(weight)), mask);
  }

  /// Cheapest if many runs in a row have one weight.
  void add_run(const std::array<Mask, kRun>& masks, std::uint32_t weight) {
    if (weight != run_weight_) end_runs();
    run_weight_ = weight;
    const auto fours_of = [&](const Mask* four) {
      const Mask first = carry_of(ones_, four[0], four[1]);
      return carry_of(twos_, first, carry_of(ones_, four[2], four[3]));
    };
    const Mask first = fours_of(masks.data());
    add(carry_of(fours_, first, fours_of(masks.data() + 4)), weight * kRun);
  }

  /// Adds each bit's total to its entry. Call it once, at the end.
  void add_to(std::span<std::uint32_t> totals) {
    end_runs();
    for (unsigned digit = 0; digit < kDigits; ++digit) {
      add_digit(digits_[digit], digit, totals);
      if ((is_waiting_ >> digit & 1) != 0) add_digit(waiting_[digit], digit, totals);
    }
  }

 private:
  static constexpr unsigned kDigits = 32;

  /// A full adder, which leaves the low digit in `sum`.
  static Mask carry_of(Mask& sum, const Mask& first, const Mask& second) {
    const Mask odd = sum ^ first;
    const Mask carry = (sum & first) | (odd & second);
    sum = odd ^ second;
    return carry;
  }

  /// A mask waits at its digit for a second, so that most additions end at once.
  void add_at(unsigned digit, const Mask& mask) {
    Mask carry = mask;
    for (; digit < kDigits; ++digit) {
      is_waiting_ ^= 1U << digit;
      if ((is_waiting_ >> digit & 1) != 0) {
        waiting_[digit] = carry;
        return;
      }
      carry = carry_of(digits_[digit], waiting_[digit], carry);
    }
  }

  void end_runs() {
    add(ones_, run_weight_);
    add(twos_, 2 * run_weight_);
    add(fours_, 4 * run_weight_);
    ones_ = twos_ = fours_ = Mask();
  }

  static void add_digit(const Mask& mask, unsigned digit, std::span<std::uint32_t> totals) {
    std::array<std::uint64_t, sizeof(Mask) / 8> words{};
    mask.store(words.data());
    for (std::size_t word = 0; word < words.size(); ++word) {
      for (std::uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
        totals[64 * word + static_cast<std::size_t>(std::countr_zero(bits))] += 1U << digit;
      }
    }
  }

  std::array<Mask, kDigits> digits_{};
  std::array<Mask, kDigits> waiting_{};
  std::uint32_t is_waiting_ = 0;
  Mask ones_{};
  Mask twos_{};
  Mask fours_{};
  std::uint32_t run_weight_ = 0;
};

}  // namespace optiperc

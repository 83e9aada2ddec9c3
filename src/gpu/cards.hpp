#pragma once

// Which cards there are, and which one a job gets.

#include <string>
#include <vector>

#include "gpu/platform.hpp"

namespace optiperc {

/// `Options::device` may be this plus a turn. The turns are dealt round all cards, whose number is
/// unknown until CUDA starts.
constexpr unsigned kFirstCardTurn = 1U << 31;

struct Card {
  unsigned device;
  std::string name;
};

/// Starts CUDA. Throws Error, with the reason, if there is no such card.
Card find_card(const Platform& platform, unsigned device_or_turn);

/// Whether `find_card` has found one in this process, so that the start is paid for.
bool has_cuda_started();

/// As the kernel module lists them, which starts nothing.
std::vector<std::string> installed_card_names();

}  // namespace optiperc

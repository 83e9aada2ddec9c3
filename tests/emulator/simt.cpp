// What every part of the emulator shares: faults, garbage and the kernels' counters.

#include "emulator/simt.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <cstring>

namespace simt {

void fault(std::string_view what) {
  fmt::print(stderr, "emulator: {}\n", what);
  std::abort();
}

void fill_with_garbage(void* start, std::size_t bytes) {
  optiperc::Random garbage(machine.random.bits());
  auto* next = static_cast<char*>(start);
  std::uint64_t bits = garbage.bits();
  for (; bytes >= sizeof bits; bytes -= sizeof bits, next += sizeof bits) {
    std::memcpy(next, &bits, sizeof bits);
    bits = garbage.bits();
  }
  std::memcpy(next, &bits, bytes);
}

void count_lane(bool is_busy) {
  ++machine.expansion_lanes;
  machine.busy_expansion_lanes += is_busy ? 1 : 0;
}

void count_arcs(std::uint64_t arcs) { machine.arcs += arcs; }

}  // namespace simt

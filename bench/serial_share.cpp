// Prints the share of a one-thread run, reading included, that more threads cannot shorten.

#include <fmt/core.h>

#include <iostream>
#include <string>

#include "optiperc/optiperc.hpp"
#include "support/parallel.hpp"

int main(int count, char** words) try {
  using namespace optiperc;
  if (count != 3) throw Error("usage: optiperc-serial-share GRAPH RADIUS");
  constexpr unsigned kAsIfThreads = 2;
  const Options options{.radius = static_cast<std::uint32_t>(std::stoul(words[2])),
                        .backend = Backend::cpu,
                        .threads = kAsIfThreads};
  const double serial =
      serial_share_of([&] { dismantle(read_graph(words[1], {.threads = kAsIfThreads}), options); });
  fmt::print("serial share {:.1f}%\n", 100 * serial);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

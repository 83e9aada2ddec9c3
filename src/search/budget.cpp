#include "search/budget.hpp"

#include "support/aside.hpp"
#include "support/chain.hpp"

namespace optiperc {

const std::array<float, kNoiseQuantiles> kNoiseTable = []() noexcept {
  std::array<float, kNoiseQuantiles> quantiles{};
  for (std::size_t index = 0; index < quantiles.size(); ++index) {
    quantiles[index] =
        static_cast<float>(-portable_log((static_cast<double>(index) + 0.5) / kNoiseQuantiles));
  }
  return quantiles;
}();

float noise_in_the_tail(Random& random) {
  constexpr float kLogOfQuantiles = 8.3177662F;
  return kLogOfQuantiles + thermal_noise(random);
}

void for_each_lane(const Budget& budget, std::size_t lanes,
                   const std::function<void(std::size_t lane, const Budget& own)>& search) {
  const auto run = [&](std::size_t lane, unsigned worker) {
    const Budget own = budget.lane(lane, lanes, worker);
    try {
      if (!own.is_over()) search(lane, own);
    } catch (const Interrupted&) {
      return;
    }
  };
  if (lanes < 2 || budget.threads < 2 * lanes) {
    return fork_each(budget.threads, lanes, [&](Chunk chunk) { run(chunk.begin, chunk.worker); });
  }
  // A loop inside another is serial, so lanes with threads to spare start outside any.
  Fork fork(lanes);
  std::vector<std::future<void>> others;
  for (unsigned lane = 1; lane < lanes; ++lane) {
    others.push_back(start_aside([&, lane] { fork.run(lane, [&] { run(lane, lane); }); }));
  }
  fork.run(0, [&] { run(0, 0); });
  for (std::future<void>& other : others) other.get();
}

}  // namespace optiperc

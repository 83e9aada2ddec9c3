#include "support/parallel.hpp"

#include <numeric>
#include <thread>

#include "support/files.hpp"

namespace optiperc::test {

TEST(Threads, VisitEachIndexOnce) {
  std::vector<int> visits(100'000, 0);
  parallel_each(4, visits.size(), [&](std::size_t index) { ++visits[index]; });
  EXPECT_EQ(visits, std::vector<int>(visits.size(), 1));
}

TEST(Threads, KeepWorkersBelowTheCountAsItChanges) {
  for (unsigned round = 0; round < 500; ++round) {
    std::vector<unsigned> done_by(2 + round % 5, 0);
    parallel_for(static_cast<unsigned>(done_by.size()), 40, 1, [&](Chunk outer) {
      parallel_for(3, 2, 1, [&](Chunk inner) { ++done_by.at(outer.worker + inner.worker); });
    });
    ASSERT_EQ(std::accumulate(done_by.begin(), done_by.end(), 0U), 80U);
  }
}

TEST(SerialShare, LeavesOutTheLoops) {
  const auto pause = [](Chunk /*chunk*/) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  };
  EXPECT_EQ(serial_share_of([&] { parallel_for(1, 4, 1, pause); }), 1);
  EXPECT_LT(serial_share_of([&] { parallel_for(2, 4, 1, pause); }), 1);
}

TEST(Threads, PassAnErrorToTheCaller) {
  EXPECT_TRUE(fails_with("at 70", [] {
    parallel_for(4, 100, 1, [](Chunk chunk) {
      if (chunk.begin == 70) throw Error("at 70");
    });
  }));
}

}  // namespace optiperc::test

#include "support/parallel.hpp"

#include "support/files.hpp"

namespace optiperc::test {

TEST(Threads, VisitEachIndexOnce) {
  std::vector<int> visits(100'000, 0);
  parallel_each(4, visits.size(), [&](std::size_t index) { ++visits[index]; });
  EXPECT_EQ(visits, std::vector<int>(visits.size(), 1));
}

TEST(Threads, PassAnErrorToTheCaller) {
  EXPECT_TRUE(fails_with("at 70", [] {
    parallel_for(4, 100, 1, [](Chunk chunk) {
      if (chunk.begin == 70) throw Error("at 70");
    });
  }));
}

}  // namespace optiperc::test

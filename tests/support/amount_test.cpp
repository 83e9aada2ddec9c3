#include "optiperc/options.hpp"
#include "support/files.hpp"

namespace optiperc::test {

TEST(Amount, RoundsAShareDownToAtLeastOne) {
  EXPECT_EQ(Amount("0.1%").of(4941), 4U);
  EXPECT_EQ(Amount("0.1%").of(10), 1U);
  EXPECT_EQ(Amount("0.7%").of(1000), 7U);
  EXPECT_EQ(Amount("100%").of(2'000'000'000), 2'000'000'000U);
  EXPECT_EQ(Amount("250").of(10), 250U);
}

TEST(Amount, RefusesAnythingElse) {
  for (const char* text : {"", "0", "-1", "0%", "101%", "0.5", "nan%", "1 %", "4294967296"}) {
    EXPECT_TRUE(fails_with("expected a count", [&] { static_cast<void>(Amount(text)); })) << text;
  }
}

}  // namespace optiperc::test

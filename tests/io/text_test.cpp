#include "io/bytes/decode.hpp"
#include "io/bytes/field_splitter.hpp"
#include "io/formats/number_pairs.hpp"
#include "support/files.hpp"
#include "support/random.hpp"

namespace optiperc::test {
namespace {

std::string decoded(std::string_view bytes) {
  const Folder folder;
  const Monitor monitor;
  const Stream text = decode_text(open_file(folder.write("text", bytes)), monitor);
  return std::string(text->peek(4 * bytes.size() + 1));
}

std::vector<std::string> fields_of(std::string_view line, char separator) {
  FieldSplitter splitter(separator);
  EXPECT_TRUE(splitter.split(line));
  return {splitter.fields().begin(), splitter.fields().end()};
}

}  // namespace

TEST(Decode, GivesUtf8WithPlainLineEnds) {
  using namespace std::string_view_literals;
  EXPECT_EQ(decoded("\xef\xbb\xbfx\r\ny\rz\n"), "x\ny\nz\n");
  EXPECT_EQ(decoded("caf\xe9 \x80"), "café €");
  EXPECT_EQ(decoded("caf\xe9"), "café");
  EXPECT_EQ(decoded("\xff\xfex\0\r\0\n\0\xe9\0"sv), "x\né");
  EXPECT_EQ(decoded("\0x\0 \0y"sv), "x y");
}

TEST(Decode, CarriesLettersAndLineEndsAcrossBlocks) {
  for (std::size_t length = 65'532; length < 65'538; ++length) {
    const std::string start(length, 'x');
    EXPECT_TRUE(decoded(start + "€\r\n€") == start + "€\n€") << length;
    EXPECT_TRUE(decoded(start + "\r\ny") == start + "\ny") << length;
    EXPECT_TRUE(decoded(start + "\xe9 y") == start + "é y") << length;
  }
}

TEST(Decode, RefusesBinaryAndMixedText) {
  EXPECT_TRUE(fails_with("text:2: this is binary", [] { decoded("a b\nc\x01"); }));
  EXPECT_TRUE(fails_with("text:2: this is not valid UTF-8", [] { decoded("é\n\xe9 x"); }));
}

TEST(FieldSplitter, FollowsQuotes) {
  using Fields = std::vector<std::string>;
  EXPECT_EQ(fields_of(R"(a, "b,""c""" ,,"")", ','), (Fields{"a", R"(b,"c")", "", ""}));
  EXPECT_EQ(fields_of(" \"a b\"\t c ", ' '), (Fields{"a b", "c"}));
  EXPECT_EQ(fields_of("\ta b\t5\" disk", '\t'), (Fields{"", "a b", "5\" disk"}));
  EXPECT_EQ(fields_of(R"("Al" Bo,c)", ','), (Fields{R"("Al" Bo)", "c"}));
  EXPECT_FALSE(FieldSplitter(',').split("a,\"b"));
}

TEST(PlainNumbers, AgreeWithTheNameTable) {
  Random random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string digits;
    for (unsigned count = 1 + random.below(12U); count > 0; --count) {
      digits += static_cast<char>('0' + random.below(10U));
    }
    const std::string line = digits + " :/\n\xfa"[random.below(5U)] + "12345678";
    const char* at = line.data();
    NameCode code = 0;
    const NameCode expected = NameTable().intern(digits);
    ASSERT_EQ(take_plain_number(at, code), expected < kFirstTextCode) << digits;
    if (expected >= kFirstTextCode) continue;
    ASSERT_EQ(code, expected);
    ASSERT_EQ(at, line.data() + digits.size());
  }
}

}  // namespace optiperc::test

#include "io/write/output.hpp"

#include "support/files.hpp"

namespace optiperc::test {

TEST(OutputFiles, AppearAllOrNone) {
  const Folder folder;
  const std::string first = folder.write("first", "old");
  std::atomic<bool> cancel = false;
  const auto write_both = [&](const std::function<void(Output&)>& second) {
    write_files(std::vector<OutputFile>{{first, [](Output& out) { out << "new"; }},
                                        {folder.path() / "second", second}},
                {.cancel = &cancel});
  };
  EXPECT_TRUE(fails_with("broke", [&] { write_both([](Output&) { throw Error("broke"); }); }));
  EXPECT_TRUE(fails_with("interrupted", [&] { write_both([&](Output&) { cancel = true; }); }));
  EXPECT_EQ(folder.read("first"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);

  cancel = false;
  write_both([](Output& out) { out << 0.5; });
  EXPECT_EQ(folder.read("first") + folder.read("second"), "new0.5");
}

}  // namespace optiperc::test

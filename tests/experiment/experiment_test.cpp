#include "optiperc/experiment.hpp"

#include "support/files.hpp"

namespace optiperc::test {

TEST(Threads, DoNotChangeAnExperiment) {
  const Folder folder;
  const std::string config = folder.write("config.json", R"({
    "networks": {"generator": "er", "nodes": 300, "mean_degree": 3, "realizations": 3},
    "methods": ["ci", "egp", "random"], "backend": "cpu",
    "theory": {"tool": "spread", "method": "hd", "transmission": 0.5, "runs": 4}})");
  EXPECT_EQ(run_experiment(config, folder.path() / "one", {.threads = 1}).finished, 12U);
  EXPECT_EQ(run_experiment(config, folder.path() / "three", {.threads = 3}).finished, 12U);
  for (const std::string table : {"/curves.csv", "/theory.csv"}) {
    EXPECT_GT(folder.read("one" + table).size(), 100U);
    EXPECT_TRUE(folder.read("one" + table) == folder.read("three" + table));
  }
}

}  // namespace optiperc::test

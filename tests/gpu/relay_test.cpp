// The choice of backend, on a job whose steps cost what the test says on a clock of its own.

#include "gpu/relay.hpp"

#include "support/cards.hpp"
#include "support/files.hpp"

namespace optiperc::test {

struct Script {
  std::size_t steps = 1000;
  std::function<double(std::size_t step)> cpu_seconds = [](std::size_t) { return 0.05; };
  std::function<double(std::size_t step)> card_seconds = [](std::size_t) { return 0.01; };
  std::size_t card_fails_from = SIZE_MAX;
  std::size_t card_errs_from = SIZE_MAX;
  double now = 0;
  int cards_opened = 0;
};
Script script;

struct ScriptedWork {
  struct Engine {
    bool is_card;
  };

  explicit ScriptedWork(const Task& task) : is_self_check(task.graph.node_count() > 0) {}

  static std::unique_ptr<Engine> open_cpu(const Monitor& /*monitor*/) {
    return std::make_unique<Engine>(Engine{false});
  }
  static std::unique_ptr<Engine> open_card(const Platform& /*platform*/,
                                           const GpuSettings& /*settings*/,
                                           const Monitor& /*monitor*/) {
    ++script.cards_opened;
    return std::make_unique<Engine>(Engine{true});
  }

  bool advance(Engine& engine) {
    const std::size_t step = doers.size();
    if (engine.is_card && step >= script.card_fails_from) throw Error("the card fell off the bus");
    if (!is_self_check)
      script.now += engine.is_card ? script.card_seconds(step) : script.cpu_seconds(step);
    sum += step + (engine.is_card && step >= script.card_errs_from ? 1 : 0);
    doers += engine.is_card ? 'G' : 'C';
    return doers.size() < script.steps;
  }
  [[nodiscard]] double progress() const { return share(doers.size(), script.steps); }
  [[nodiscard]] std::uint64_t digest() const { return sum; }

  bool is_self_check;
  std::string doers;
  std::uint64_t sum = 0;
};

class Handover : public OnEmulator {
 protected:
  void SetUp() override {
    OnEmulator::SetUp();
    script = {};
    rig.clock = [] { return script.now; };
    rig.runs_trials_aside = false;
  }

  /// Who led, in turn: such as "CG".
  std::string leaders(Backend backend = Backend::automatic) {
    const Graph graph(0, {});
    const Options options{.backend = backend};
    const Task task = task_for(graph, options);
    ScriptedWork work(task);
    run_on_best_backend(task, work, [] {});
    EXPECT_EQ(work.sum, script.steps * (script.steps - 1) / 2);
    placed_on = task.placement.backend;
    work.doers.erase(std::unique(work.doers.begin(), work.doers.end()), work.doers.end());
    return work.doers;
  }

  Backend placed_on = Backend::automatic;
};

TEST_F(Handover, AShortJobNeverStartsCuda) {
  script.steps = 4;
  EXPECT_EQ(leaders(), "C");
  EXPECT_EQ(simt::machine.calls, 0U);
  EXPECT_TRUE(notes.empty());
}

TEST_F(Handover, AFasterCardTakesOver) {
  EXPECT_EQ(leaders(), "CG");
  EXPECT_EQ(placed_on, Backend::cuda);
  EXPECT_LT(script.now, 1.3 * 1000 * 0.01);
}

TEST_F(Handover, ASlowerCardCostsLittle) {
  script.card_seconds = [](std::size_t) { return 0.2; };
  EXPECT_EQ(leaders(), "C");
  EXPECT_EQ(placed_on, Backend::cpu);
  EXPECT_GT(script.cards_opened, 2);
  EXPECT_LT(script.now, 1.1 * 1000 * 0.05);
  EXPECT_TRUE(notes.empty());
}

TEST_F(Handover, TheCpuTakesBackLightSteps) {
  script.steps = 3000;
  script.cpu_seconds = [](std::size_t step) { return step < 200 ? 0.05 : 0.001; };
  EXPECT_EQ(leaders(), "CGC");
  EXPECT_EQ(notes.back(), "the CPU is faster here, and takes over");
}

TEST_F(Handover, TheCpuFinishesAfterAFailure) {
  script.card_fails_from = 500;
  EXPECT_EQ(leaders(), "CGC");
  EXPECT_EQ(notes.back(), "using the CPU: the card fell off the bus");
  EXPECT_TRUE(fails_with("fell off the bus. Pass --backend cpu", [&] { leaders(Backend::cuda); }));
}

TEST_F(Handover, ACardThatDisagreesNeverLeads) {
  script.card_errs_from = 3;
  EXPECT_EQ(leaders(), "C");
  EXPECT_NE(notes.at(0).find("gave different answers"), std::string::npos);
}

TEST_F(Handover, ALeaderThatIsFoundWrongIsAnError) {
  script.steps = 3000;
  script.cpu_seconds = [](std::size_t step) { return step < 200 ? 0.05 : 0.001; };
  script.card_errs_from = 200;
  EXPECT_TRUE(fails_with("gave different answers", [&] { leaders(); }));
}

TEST_F(Handover, AFailedSelfCheckKeepsACardOut) {
  const Platform unchecked = *rig.platform;
  rig.platform = &unchecked;
  script.card_errs_from = 1;
  EXPECT_TRUE(fails_with("failed a self-check", [&] { leaders(Backend::cuda); }));
}

TEST_F(Handover, ALongJobWithoutACardSaysWhyOnce) {
  simt::machine.devices = 0;
  EXPECT_EQ(leaders(), "C");
  EXPECT_EQ(notes, std::vector<std::string>{"using the CPU: no NVIDIA GPU was found"});
}

}  // namespace optiperc::test

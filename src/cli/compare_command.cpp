#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/shared_flags.hpp"
#include "dismantle/option_table.hpp"
#include "dismantle/summary.hpp"
#include "influence/comparison.hpp"
#include "support/choice.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

using Trials = std::vector<BackendTrial>;

Json trial_summary(const BackendTrial& trial, const Trials& all) {
  if (!trial.obstacle.empty()) return {{"available", false}, {"reason", trial.obstacle}};
  const auto over = [&](const BackendTrial& baseline) {
    const auto ratio = speed_up(trial, baseline);
    return ratio ? Json(*ratio) : Json();
  };
  return {{"available", true},
          {"device", trial.device},
          {"complete", trial.is_complete},
          {"rounds", trial.run.rounds},
          {"seconds",
           {{"setup", trial.setup_seconds},
            {"select", trial.run.select_seconds},
            {"remove", trial.run.remove_seconds},
            {"components", trial.run.component_seconds},
            {"total", trial.seconds()}}},
          {"speedup_over_reference", over(all[0])},
          {"speedup_over_cpu", over(all[1])}};
}

void print_trials(Output& out, const Trials& trials) {
  out << "backend    rounds     setup    select    remove  components     total  x reference    x "
         "cpu  on\n";
  for (const BackendTrial& trial : trials) {
    out << fmt::format("{:<9}", name_of(trial.backend));
    if (!trial.obstacle.empty()) {
      out << "  not run: " << trial.obstacle << '\n';
      continue;
    }
    const auto over = [&](const BackendTrial& baseline) {
      const auto ratio = speed_up(trial, baseline);
      return ratio ? fmt::format("{:.{}f}", *ratio, *ratio < 1 ? 3 : 1) : "-";
    };
    out << fmt::format("{:>8} {:>9.3f} {:>9.3f} {:>9.3f} {:>11.3f} {:>9.3f} {:>12} {:>8}  {}\n",
                       trial.run.rounds, trial.setup_seconds, trial.run.select_seconds,
                       trial.run.remove_seconds, trial.run.component_seconds, trial.seconds(),
                       over(trials[0]), over(trials[1]),
                       trial.device + (trial.is_complete ? "" : ", stopped early"));
  }
  out << "\nTimes are in seconds. Reading and reinsertion are the same for all, and left out.\n";
}

void run_compare(const Arguments& arguments, Console& console) {
  const Options options = options_from(arguments);
  double limit = 10;
  arguments.with("reference-limit", [&](auto text) { limit = real_number(text, 0); });
  const Graph graph = load_input(arguments, console).graph;
  const Task task = make_task(graph, options, console.monitor());
  const Trials trials = try_backends(task, limit);
  if (!trials[0].is_complete) {
    console.say(
        fmt::format("reference was stopped at its limit of {} s, after {} of {}; its order "
                    "and speed are compared over those. --reference-limit allows more.",
                    limit, trials[0].run.rounds, count_of(trials[1].run.rounds, "round")));
  }
  const bool identical = agree(trials[0], trials[1]) && agree(trials[2], trials[1]);
  const bool compared = trials[0].is_complete || trials[0].run.rounds > 0 || trials[2].is_complete;
  if (arguments.has("json")) {
    Json summary = graph_summary(graph);
    summary.update({{"radius", options.radius},
                    {"batch", task.batch},
                    {"stop", task.stop},
                    {"identical", compared ? Json(identical) : Json()}});
    for (const BackendTrial& trial : trials) {
      summary["backends"][std::string(name_of(trial.backend))] = trial_summary(trial, trials);
    }
    console.out() << json_text(summary);
  } else {
    print_trials(console.out(), trials);
    if (!compared) console.out() << "Only cpu finished a round, so no orders were compared.\n";
    if (compared && identical) console.out() << "The orders are identical.\n";
  }
  console.out().flush();
  if (!identical) throw Error("the backends gave different orders");
}

}  // namespace

Command compare_command() {
  return {
      .name = "compare",
      .summary = "Run every backend: do the orders agree, and how long does each phase take?",
      .operands = {kGraphOperand},
      .flags = joined({option_flags({"radius", "batch", "stop", "threads", "device"}),
                       input_flags(),
                       {{"reference-limit", "S", "Seconds that reference may run (default: 10)"},
                        {"json", "", "Print JSON"}}}),
      .epilogue = "Example:\n  optiperc compare network.txt --radius 3",
      .run = run_compare};
}

}  // namespace optiperc::cli

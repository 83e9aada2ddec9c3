#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/shared_flags.hpp"
#include "dismantle/checks.hpp"
#include "dismantle/comparison.hpp"
#include "dismantle/option_table.hpp"
#include "dismantle/summary.hpp"
#include "support/choice.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

using Trials = std::vector<BackendTrial>;

/// The trials that the others are measured against.
std::vector<const BackendTrial*> baselines_in(const Trials& trials) {
  std::vector<const BackendTrial*> baselines;
  for (const BackendTrial& trial : trials) {
    if (trial.backend != Backend::cuda) baselines.push_back(&trial);
  }
  return baselines;
}

Json trial_summary(const BackendTrial& trial, const Trials& all) {
  if (!trial.obstacle.empty()) return {{"available", false}, {"reason", trial.obstacle}};
  Json summary{{"available", true}, {"device", trial.device}, {"complete", trial.is_complete}};
  if (all.front().backend == Backend::reference) summary["rounds"] = trial.elapsed.size();
  for (const PhaseTime& time : trial.ranking.seconds) summary["seconds"][time.phase] = time.seconds;
  summary["seconds"]["total"] = trial.seconds();
  for (const BackendTrial* baseline : baselines_in(all)) {
    const auto ratio = speed_up(trial, *baseline);
    summary[fmt::format("speedup_over_{}", name_of(baseline->backend))] =
        ratio ? Json(*ratio) : Json();
  }
  return summary;
}

void print_trials(Output& out, const Trials& trials) {
  const auto cell = [&](std::string_view text) { out << fmt::format("{:>12}", text); };
  const bool has_rounds = trials.front().backend == Backend::reference;
  out << "backend  ";
  if (has_rounds) cell("rounds");
  for (const PhaseTime& time : trials.front().ranking.seconds) cell(time.phase);
  cell("total");
  for (const BackendTrial* baseline : baselines_in(trials))
    cell(fmt::format("x {}", name_of(baseline->backend)));
  out << "  on\n";
  for (const BackendTrial& trial : trials) {
    out << fmt::format("{:<9}", name_of(trial.backend));
    if (!trial.obstacle.empty()) {
      out << "  not run: " << trial.obstacle << '\n';
      continue;
    }
    if (has_rounds) cell(std::to_string(trial.elapsed.size()));
    for (const PhaseTime& time : trial.ranking.seconds) cell(fmt::format("{:.3f}", time.seconds));
    cell(fmt::format("{:.3f}", trial.seconds()));
    for (const BackendTrial* baseline : baselines_in(trials)) {
      const auto ratio = speed_up(trial, *baseline);
      cell(ratio ? fmt::format("{:.{}f}", *ratio, *ratio < 1 ? 3 : 1) : "-");
    }
    out << "  " << trial.device << (trial.is_complete ? "\n" : ", stopped early\n");
  }
  out << "\nTimes are in seconds. Reading and reinsertion are the same for all, and left out.\n";
}

void run_compare(const Arguments& arguments, Console& console) {
  const Options options = options_from(arguments);
  Options on_card = options;
  on_card.backend = Backend::cuda;
  check_options(on_card);
  warn_of_unused_options(arguments, options, console);
  double limit = 10;
  arguments.with("reference-limit", [&](auto text) { limit = real_number(text, 0); });
  const Graph graph = load_input(arguments, console).graph;
  Task task = make_task(graph, options, console.monitor());
  task.stop = std::max(1U, task.stop);  // no method ranks a node that has no edge
  const Trials trials = try_backends(task, limit);
  const BackendTrial& cpu = *baselines_in(trials).back();
  bool identical = true;
  bool compared = false;
  for (const BackendTrial& trial : trials) {
    identical = identical && agree(trial, cpu);
    compared = compared || (&trial != &cpu && (trial.is_complete || !trial.elapsed.empty()));
    if (trial.backend != Backend::reference || trial.is_complete) continue;
    console.say(
        fmt::format("reference was stopped at its limit of {} s, after {} of {}; its order "
                    "and speed are compared over those. --reference-limit allows more.",
                    limit, trial.elapsed.size(), count_of(cpu.elapsed.size(), "round")));
  }
  if (arguments.has("json")) {
    Json summary = graph_summary(graph);
    summary.update({{"method", options.method},
                    {"radius", options.radius},
                    {"batch", task.batch},
                    {"stop", task.stop},
                    {"identical", compared ? Json(identical) : Json()}});
    for (const BackendTrial& trial : trials) {
      summary["backends"][std::string(name_of(trial.backend))] = trial_summary(trial, trials);
    }
    console.out() << json_text(summary);
  } else {
    print_trials(console.out(), trials);
    if (!compared) console.out() << "Only cpu gave an answer, so no orders were compared.\n";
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
      .flags = joined({option_flags({"method", "radius", "batch", "stop", "samples", "seed",
                                     "threads", "device"}),
                       input_flags(),
                       {{"reference-limit", "S", "Seconds that reference may run (default: 10)"},
                        {"json", "", "Print JSON"}}}),
      .epilogue =
          "The methods with a GPU backend are ci, bpd, closeness and betweenness.\n\n"
          "Examples:\n  optiperc compare network.txt --radius 3\n  optiperc compare network.txt "
          "--method betweenness",
      .run = run_compare};
}

}  // namespace optiperc::cli

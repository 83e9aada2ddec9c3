// `run` and `report`.

#include <fmt/core.h>

#include "cli/interrupt.hpp"
#include "cli/shared_flags.hpp"
#include "experiment/merge.hpp"
#include "experiment/shard.hpp"
#include "optiperc/experiment.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

void print_overview(const Store& store, Console& console) {
  for (const Table& table : overview_of(store)) console.out() << text_of(table) << '\n';
  console.out() << "The report is " << (store.folder() / "report.html").string() << '\n';
  console.out().flush();
}

void list_jobs(const Arguments& arguments, Console& console) {
  const Shard shard = find_shard(arguments.text("shard"));
  const Plan plan = read_plan(arguments.text("CONFIG"));
  for (const std::string& warning : plan.warnings) console.say(warning);
  Table table{"", {"job", "network", "realization", "method"}};
  for (std::size_t index = 0; index < plan.jobs.size(); ++index) {
    const Job& job = plan.jobs[index];
    if (shard.owns(index))
      table.rows.push_back({job.id, job.network, std::to_string(job.realization), job.method});
  }
  console.out() << text_of(table);
}

void run_config(const Arguments& arguments, Console& console) {
  if (arguments.has("dry-run")) return list_jobs(arguments, console);
  const std::string folder = arguments.text("out");
  if (folder.empty()) throw OptionError("--out is required, unless this is a --dry-run");
  const RunOutcome outcome =
      run_experiment(arguments.text("CONFIG"), folder,
                     {arguments.text("shard"), options_from(arguments).threads}, console.monitor());
  if (outcome.finished == outcome.jobs || find_shard(arguments.text("shard")).count == 1) {
    print_overview(Store(folder), console);
  } else {
    console.say(fmt::format(
        "this shard has ended, with {} of all {} jobs finished; \"optiperc report {}\" merges them",
        outcome.finished, outcome.jobs, folder));
  }
  if (outcome.failed > 0)
    throw Error(count_of(outcome.failed, "job") + " failed; running again tries those alone");
}

void run_report(const Arguments& arguments, Console& console) {
  const Store store(arguments.text("DIR"));
  const auto& jobs = store.plan().jobs;
  const auto missing =
      std::ranges::count_if(jobs, [&](const Job& job) { return !store.result(job); });
  if (missing > 0)
    console.say(fmt::format("warning: {} of {} jobs are not finished, and are left out", missing,
                            jobs.size()));
  const GentleInterrupts so_that_partial_files_are_removed;
  merge_results(store, console.monitor());
  print_overview(store, console);
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Run an experiment from a JSON config, or resume it",
          .operands = {{"CONFIG", "A JSON file"}},
          .flags = joined(
              {{{"out", "DIR", "Where the results and the report go"},
                {"dry-run", "", "Check the config and list its jobs"},
                {"shard", "K/N", "Run the K-th of N parts (default: by MPI's or Slurm's rank)"}},
               option_flags({"threads"})}),
          .epilogue =
              "Examples:\n  optiperc run configs/quickstart.json --out results\n"
              "  mpirun -n 8 optiperc run configs/paper/er.json --out results",
          .run = run_config};
}

Command report_command() {
  return {.name = "report",
          .summary = "Merge an experiment's finished jobs into its tables and report",
          .operands = {{"DIR", "The folder that run wrote"}},
          .epilogue = "Example:\n  optiperc report results",
          .run = run_report};
}

}  // namespace optiperc::cli

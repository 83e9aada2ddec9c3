// `run` and `report`.

#include <fmt/core.h>

#include "cli/interrupt.hpp"
#include "cli/shared_flags.hpp"
#include "experiment/run.hpp"
#include "experiment/shard.hpp"
#include "optiperc/experiment.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

void print_overview(const Overview& overview, const std::filesystem::path& folder,
                    Console& console) {
  for (const Table& table : overview.tables) console.out() << text_of(table) << '\n';
  for (const std::string& answer : overview.answers) console.out() << printable(answer) << '\n';
  console.out() << "The report is " << (folder / "report.html").string() << '\n';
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
  const RunOptions options{arguments.text("shard"), options_from(arguments).threads};
  const auto [outcome, overview] =
      run_plan(read_plan(arguments.text("CONFIG")), folder, options, console.monitor());
  if (overview) {
    print_overview(*overview, folder, console);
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
  const GentleInterrupts so_that_partial_files_are_removed;
  print_overview(merge_results(store, console.monitor()), store.folder(), console);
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

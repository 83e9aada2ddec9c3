#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/shared_flags.hpp"
#include "report/findings.hpp"
#include "report/report.hpp"
#include "theory/tools.hpp"

namespace optiperc::cli {
namespace {

std::vector<Node> order_for(const Arguments& arguments, const Graph& graph, const Options& options,
                            Console& console) {
  if (arguments.has("order")) return load_order(arguments, "order", graph, console);
  return arguments.has("method") ? dismantle(graph, options, console.monitor()).order
                                 : std::vector<Node>();
}

Table table_of(const Trend& trend) {
  const bool has_errors = std::ranges::any_of(trend.error, [](double error) { return error > 0; });
  Table table{"",
              {trend.x_name, trend.label.empty() ? trend.y_name : trend.y_name + ", " + trend.label,
               has_errors ? "s.e.m." : ""}};
  for (std::size_t at = 0; at < trend.x.size(); ++at) {
    table.rows.push_back({fmt::format("{:.6g}", trend.x[at]), fmt::format("{:.6g}", trend.y[at]),
                          has_errors ? fmt::format("{:.2g}", trend.error[at]) : ""});
  }
  return table;
}

void run_tool_command(const Tool& tool, const Arguments& arguments, Console& console) {
  forbid_both(arguments, "order", "method");
  for (const char* name : {"radius", "batch", "stop", "reinsert"}) {
    if (arguments.has(name) && !arguments.has("method"))
      throw OptionError(fmt::format("--{} needs --method", name));
  }
  const Parameters parameters = parameters_from(arguments, tool.parameters);
  const Options options = options_from(arguments, "transmission");
  if (arguments.has("method"))
    warn_of_unused_options(arguments, options, console, {"seed", "transmission", "samples"});
  for (const auto& [name, needed] :
       {std::pair("backend", "method"), {"column", "order"}, {"by", "order"}}) {
    if (arguments.has(name) && !arguments.has(needed))
      console.say(fmt::format("warning: --{} is ignored without --{}", name, needed));
  }
  const OutputFolder folder =
      output_folder(arguments, "theory " + std::string(tool.name), {"summary.json", "report.html"});
  std::optional<Graph> graph;
  if (arguments.has("GRAPH")) graph = load_input(arguments, console).graph;
  prepare_folder(arguments.text("out"));
  const std::vector<Node> order =
      graph ? order_for(arguments, *graph, options, console) : std::vector<Node>();
  const TheoryInput input{graph ? &*graph : nullptr, order, parameters, options.seed,
                          options.threads};
  const Findings findings = theory(tool.name, input, console.monitor());
  const Json summary = findings_summary(input.graph, findings);
  if (arguments.has("out"))
    console.save(folder,
                 findings_files(folder.path, origin_of(arguments, console), tool.name, summary));
  if (arguments.has("json")) {
    console.out() << json_text(summary);
    return;
  }
  console.out() << aligned_text(summary);
  for (const Trend& trend : findings.trends) console.out() << '\n' << text_of(table_of(trend));
}

}  // namespace

Command theory_command() {
  Command command{
      .name = "theory",
      .summary = "Why a set works, and how near the optimum it is",
      .epilogue =
          "Examples:\n  optiperc theory eigenvalue network.txt --method ci --transmission 0.3\n"
          "  optiperc theory thresholds --gamma 2.5 --max-degree 1000"};
  const Flags ordering =
      joined({{{"order", "FILE", "Remove nodes in this order"},
               {"method", "NAME", "Or in the order that this method finds (default: remove none)"}},
              order_flags(),
              option_flags({"radius", "batch", "stop", "reinsert", "backend"})});
  for (const Tool& tool : tools()) {
    command.subcommands.push_back(
        {.name = tool.name,
         .summary = tool.summary,
         .operands = {{kGraphOperand.name, kGraphOperand.help, tool.stands_alone_with.empty()}},
         .flags = joined({parameter_flags(tool.parameters),
                          tool.takes_order ? ordering : Flags(),
                          option_flags({"seed", "threads"}),
                          {{"out", "DIR", "Write summary.json and report.html there"},
                           {"json", "", "Print JSON"}},
                          input_flags()}),
         .run = [&tool](const Arguments& arguments,
                        Console& console) { run_tool_command(tool, arguments, console); },
         .parent = command.name});
  }
  return command;
}

}  // namespace optiperc::cli

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/shared_flags.hpp"
#include "dismantle/summary.hpp"
#include "io/write/order_writer.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

void print_measures(Output& out, const Curve& curve) {
  if (!curve.reached_stop) {
    out << fmt::format("After all {}, the largest component has {}.\n",
                       count_of(curve.removed, "removal"), count_of(curve.largest.back(), "node"));
    return;
  }
  out << fmt::format("removed   {}\nq_c       {:.6f}\narea      {:.6f}\nq_c_peak  {:.6f}\n",
                     curve.removed, curve.q_c, curve.area, curve.q_c_peak);
}

void run_evaluate(const Arguments& arguments, Console& console) {
  forbid_both(arguments, "csv", "json");
  if (arguments.text("GRAPH") == "-" && arguments.text("ORDER") == "-") {
    throw OptionError("GRAPH and ORDER cannot both be on standard input");
  }
  const Amount stop = options_from(arguments).stop;
  const Graph graph = load_input(arguments, console).graph;
  const std::vector<Node> order = load_order(arguments, "ORDER", graph, console);
  const Curve curve = evaluate(graph, order, stop);
  if (!curve.reached_stop) {
    console.say(
        fmt::format("warning: the order ends with a component of {}, above the stop of "
                    "{}, so it has no q_c or area. Pass a larger --stop to measure it.",
                    count_of(curve.largest.back(), "node"), stop.of(graph.node_count())));
  }
  if (arguments.has("csv")) {
    CsvNames names(arguments.has("raw-names"));
    write_curve(console.out(), graph, order, curve, names);
    names.note_guarded(console.monitor());
  } else if (arguments.has("json")) {
    Json summary = graph_summary(graph);
    add_measures(summary, curve);
    summary["stop"] = stop.of(graph.node_count());
    summary["reached_stop"] = curve.reached_stop;
    summary["largest_component"] = curve.largest;
    summary["second_largest_component"] = curve.second_largest;
    console.out() << json_text(summary);
  } else {
    print_measures(console.out(), curve);
  }
}

}  // namespace

Command evaluate_command() {
  return {.name = "evaluate",
          .summary = "Measure a removal order from any tool",
          .operands = {kGraphOperand, {"ORDER", "A table with a node column, or one name a line"}},
          .flags = joined({option_flags({"stop", "threads"}),
                           input_flags(),
                           order_flags(),
                           {{"csv", "", "Print the curve"},
                            {"json", "", "Print the measures and the curve"},
                            raw_names_flag()}}),
          .epilogue =
              "Examples:\n"
              "  optiperc evaluate network.txt results/order.csv\n"
              "  optiperc evaluate network.txt influencers.txt --column 2 --csv\n"
              "  optiperc evaluate network.txt scores.csv --by score",
          .run = run_evaluate};
}

}  // namespace optiperc::cli

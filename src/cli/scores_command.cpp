#include "cli/shared_flags.hpp"
#include "dismantle/checks.hpp"
#include "dismantle/methods.hpp"
#include "io/write/csv.hpp"
#include "optiperc/dismantle.hpp"

namespace optiperc::cli {
namespace {

void run_scores(const Arguments& arguments, Console& console) {
  const Options options = options_from(arguments);
  check_options(options);
  warn_of_unused_options(arguments, options, console);
  const Graph graph = load_input(arguments, console).graph;
  const bool is_whole = find_method(options.method).scores != nullptr;
  const auto whole = is_whole ? scores(graph, options, console.monitor()) : std::vector<Score>();
  const auto real =
      is_whole ? std::vector<double>() : centralities(graph, options, console.monitor());
  CsvNames names(arguments.has("raw-names"));
  Output& out = console.out();
  out << "node,degree,score\n";
  for (Node node = 0; node < graph.node_count(); ++node) {
    names.write(out, graph.name(node));
    out << ',' << graph.degree(node) << ',';
    (is_whole ? out << whole[node] : out << real[node]) << '\n';
  }
  names.note_guarded(console.monitor());
}

}  // namespace

Command scores_command() {
  return {.name = "scores",
          .summary = "Print every node's score in the intact network, as CSV",
          .operands = {kGraphOperand},
          .flags = joined({option_flags({"method", "samples", "seed", "radius", "backend",
                                         "threads", "device"}),
                           input_flags(),
                           {raw_names_flag()}}),
          .epilogue = "Example:\n  optiperc scores network.txt --radius 3 > scores.csv",
          .run = run_scores};
}

}  // namespace optiperc::cli

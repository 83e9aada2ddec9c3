#include "cli/shared_flags.hpp"
#include "io/write/graph_writers.hpp"

namespace optiperc::cli {
namespace {

void run_convert(const Arguments& arguments, Console& console) {
  const std::filesystem::path target = arguments.text("OUT");
  std::string_view format;
  arguments.with("to", [&](auto text) { format = written_format_named(text); });
  if (format.empty()) format = written_format_for(target);
  if (target != "-") refuse_to_replace(input_paths(arguments), {target});
  const Graph graph = load_input(arguments, console).graph;
  CsvNames names(arguments.has("raw-names"));
  const auto write = [&](Output& out) { write_graph(out, graph, format, names); };
  if (target == "-") {
    write(console.out());
  } else {
    console.save({}, std::vector<OutputFile>{{target, write}});
  }
  names.note_guarded(console.monitor());
}

}  // namespace

Command convert_command() {
  return {
      .name = "convert",
      .summary = "Write a network as an edge list, CSV, Matrix Market or GraphML",
      .operands = {kGraphOperand, {"OUT", "The file to write, or - for standard output"}},
      .flags = joined({{{"to", "NAME", "edgelist, csv, mtx or graphml (default: by OUT's name)"},
                        raw_names_flag()},
                       input_flags(),
                       option_flags({"threads"})}),
      .epilogue = "Example:\n  optiperc convert network.gml network.graphml",
      .run = run_convert};
}

}  // namespace optiperc::cli

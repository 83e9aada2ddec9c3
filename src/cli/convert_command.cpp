#include <array>

#include "cli/shared_flags.hpp"
#include "io/write/graph_writers.hpp"
#include "support/choice.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

constexpr std::array<std::string_view, 4> kWrittenFormats{"edgelist", "csv", "mtx", "graphml"};

std::string_view format_for(const Arguments& arguments) {
  std::string_view format;
  arguments.with(
      "to", [&](auto text) { format = kWrittenFormats[choose("format", text, kWrittenFormats)]; });
  const std::string extension =
      lower_case(std::filesystem::path(arguments.text("OUT")).extension().string());
  for (const std::string_view known : kWrittenFormats) {
    if (format.empty() && extension == "." + std::string(known)) format = known;
  }
  if (format.empty() && !is_one_of(extension, {"", ".txt", ".edges", ".el", ".ncol"})) {
    throw OptionError("cannot write " + quote(extension) +
                      " files. Name it .txt, .csv, .mtx or .graphml, or pass --to.");
  }
  return format;
}

void run_convert(const Arguments& arguments, Console& console) {
  const std::string_view format = format_for(arguments);
  const std::filesystem::path target = arguments.text("OUT");
  if (target != "-") refuse_to_replace(input_paths(arguments), {target});
  const Graph graph = load_input(arguments, console).graph;
  CsvNames names(arguments.has("raw-names"));
  const auto write = [&](Output& out) {
    if (format == "csv") return write_edge_csv(out, graph, names);
    if (format == "mtx") return write_matrix_market(out, graph);
    return format == "graphml" ? write_graphml(out, graph) : write_edge_list(out, graph);
  };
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

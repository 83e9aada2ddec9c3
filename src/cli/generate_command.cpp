#include "cli/shared_flags.hpp"
#include "graph/generator_table.hpp"
#include "io/write/graph_writers.hpp"

namespace optiperc::cli {

Command generate_command() {
  Command command{
      .name = "generate",
      .summary = "Print a random network as an edge list",
      .epilogue =
          "Examples:\n  optiperc generate er --nodes 200000 --mean-degree 3.5 > er.txt\n"
          "  optiperc generate sf --nodes 200000 --gamma 3 --max-degree 1000 > sf.txt"};
  for (const Generator& generator : generators()) {
    const auto run = [&generator](const Arguments& arguments, Console& console) {
      const Parameters values = parameters_from(arguments, generator.parameters);
      write_edge_list(console.out(), generator.make(values, options_from(arguments).seed));
    };
    command.subcommands.push_back(
        {.name = generator.name,
         .summary = generator.summary,
         .flags = joined({parameter_flags(generator.parameters), option_flags({"seed"})}),
         .run = run,
         .parent = command.name});
  }
  return command;
}

}  // namespace optiperc::cli

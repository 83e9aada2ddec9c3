#include "cli/shared_flags.hpp"
#include "graph/limits.hpp"
#include "io/graph_writers.hpp"
#include "optiperc/generate.hpp"
#include "support/choice.hpp"

namespace optiperc::cli {
namespace {

void run_er(const Arguments& arguments, Console& console) {
  NodeCount nodes = 0;
  double mean_degree = 0;
  arguments.with("nodes", [&](auto text) { nodes = whole_number<NodeCount>(text, 1, kMaxNodes); });
  arguments.with("mean-degree", [&](auto text) { mean_degree = real_number(text, 0); });
  write_edge_list(console.out(), erdos_renyi(nodes, mean_degree, options_from(arguments).seed));
}

}  // namespace

Command generate_command() {
  return {.name = "generate",
          .summary = "Print a random network as an edge list",
          .epilogue = "Example:\n  optiperc generate er --nodes 200000 --mean-degree 3.5 > er.txt",
          .subcommands = {{.name = "er",
                           .summary = "Erdős–Rényi",
                           .flags = joined({{{"nodes", "N", "The number of nodes", true},
                                             {"mean-degree", "K", "The mean degree", true}},
                                            option_flags({"seed"})}),
                           .run = run_er}}};
}

}  // namespace optiperc::cli

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/shared_flags.hpp"
#include "dismantle/summary.hpp"
#include "graph/components.hpp"
#include "support/monitoring.hpp"

namespace optiperc::cli {
namespace {

Json facts_about(const LoadedGraph& input) {
  const Graph& graph = input.graph;
  NodeCount isolated = 0;
  NodeCount max_degree = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    isolated += graph.degree(node) == 0 ? 1U : 0U;
    max_degree = std::max(max_degree, graph.degree(node));
  }
  const Components components(graph, {});
  Json facts = graph_summary(graph);
  facts["format"] = input.report.format;
  for (const auto& [key, value] : input.report.details) facts[key] = value;
  facts["mean_degree"] = share(2 * graph.edge_count(), graph.node_count());
  facts["max_degree"] = max_degree;
  facts["isolated_nodes"] = isolated;
  facts["components"] = components.count();
  facts["largest_component"] = components.largest();
  facts["self_loops_dropped"] = input.report.self_loops;
  facts["repeated_edges_merged"] = input.report.merged_edges;
  facts["lines_skipped"] = input.report.skipped_lines;
  facts["notes"] = input.report.notes;
  return facts;
}

void run_info(const Arguments& arguments, Console& console) {
  const Json facts = facts_about(load_input(arguments, console));
  console.out() << (arguments.has("json") ? json_text(facts) : aligned_text(facts));
}

}  // namespace

Command info_command() {
  return {.name = "info",
          .summary = "Show how a file was read: nodes, edges, what was dropped, components",
          .operands = {kGraphOperand},
          .flags = joined({input_flags(), option_flags({"threads"}), {{"json", "", "Print JSON"}}}),
          .epilogue = "Example:\n  optiperc info network.txt",
          .run = run_info};
}

}  // namespace optiperc::cli

// Linear threshold spreading, and SIR by its equivalence to bond percolation.

#include <algorithm>
#include <cmath>

#include "graph/components.hpp"
#include "graph/subgraph.hpp"
#include "seeding/thresholds/simulation.hpp"
#include "support/monitoring.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"
#include "theory/tools.hpp"

namespace optiperc {
namespace {

Findings threshold_spreading(const TheoryInput& input) {
  const NodeCount nodes = input.graph->node_count();
  const auto counts =
      active_counts(Arcs({*input.graph}), input.order, given(input.parameters, "threshold"));
  const std::size_t seeds = leading_nodes(input).size();
  Findings findings{
      {{"seeds", static_cast<double>(seeds)}, {"active", share(counts[seeds], nodes)}}};
  if (counts.back() == nodes)
    findings.values["seeds_for_all"] =
        static_cast<double>(std::ranges::find(counts, nodes) - counts.begin());
  if (!input.order.empty()) findings.trends = {{"q", "active"}};
  for (const auto [q, rank] : points_along(input))
    add_point(findings.trends[0], q, share(counts[rank], nodes));
  return findings;
}

struct Outbreak {
  double infected = 0;
  double largest = 0;
};

/// Whoever is infected first, all of that node's cluster follows; so the mean over the first cases
/// is taken exactly. `initial` of 0 stands for one case among the nodes that are not immune.
Outbreak outbreak_in(const Components& clusters, NodeCount nodes, std::size_t immune,
                     double initial) {
  double infected = 0;
  for (Node node = 0; node < nodes; ++node) {
    if (!clusters.is_root(node)) continue;
    const double size = clusters.size(node);
    infected += size * (initial > 0 ? 1 - std::pow(1 - initial, size)
                                    : size / static_cast<double>(nodes - immune));
  }
  return {infected / nodes, share(clusters.largest(), nodes)};
}

Findings epidemic(const TheoryInput& input, double transmission, const Monitor& monitor) {
  const NodeCount nodes = input.graph->node_count();
  const std::vector<Edge> edges = edges_of(*input.graph);
  const std::size_t immune = leading_nodes(input).size();
  std::map<std::size_t, std::vector<Outbreak>, std::greater<>> by_rank;
  const std::size_t runs =
      transmission < 1 ? given<std::size_t>(input.parameters, "runs").value_or(100) : 1;
  for (const OrderPoint point : points_along(input)) by_rank[point.rank].resize(runs);
  by_rank[immune].resize(runs);
  parallel_for(input.threads, runs, 1, [&](Chunk run) {
    if (run.worker == 0) report_progress(monitor, "spreading", share(run.begin, runs));
    Random random(input.seed, run.begin + 1);
    std::vector<Edge> open;
    std::ranges::copy_if(edges, std::back_inserter(open),
                         [&](Edge) { return random.uniform() < transmission; });
    Components clusters(numbered_graph(nodes, open, 1), input.order);
    std::size_t absent = input.order.size();
    for (auto& [rank, outbreaks] : by_rank) {
      while (absent > rank) clusters.restore(input.order[--absent]);
      outbreaks[run.begin] =
          outbreak_in(clusters, nodes, rank, given(input.parameters, "initial").value_or(0));
    }
  });
  Findings findings{{{"immunised", static_cast<double>(immune)}}};
  for (const auto& [name, member] : {std::pair("infected", &Outbreak::infected),
                                     std::pair("largest_outbreak", &Outbreak::largest)}) {
    const auto mean_at = [&, field = member](std::size_t rank) {
      Mean mean;
      for (const Outbreak& outbreak : by_rank[rank]) mean.add(outbreak.*field);
      return mean;
    };
    findings.values[name] = mean_at(immune).value();
    findings.values[std::string(name) + "_sem"] = mean_at(immune).error();
    if (!input.order.empty()) findings.trends.push_back({"q", name});
    for (const auto [q, rank] : points_along(input))
      add_point(findings.trends.back(), q, mean_at(rank).value(), mean_at(rank).error());
  }
  return findings;
}

}  // namespace

Findings spread_tool(const TheoryInput& input, const Monitor& monitor) {
  const Parameters& values = input.parameters;
  const auto transmission = given(values, "transmission");
  if (transmission ? values.contains("threshold")
                   : values.contains("initial") || values.contains("runs")) {
    throw OptionError(
        "--threshold is for threshold spreading; SIR takes --transmission, and with it --initial "
        "and --runs");
  }
  return transmission ? epidemic(input, *transmission, monitor) : threshold_spreading(input);
}

}  // namespace optiperc

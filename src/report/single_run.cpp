#include "report/single_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "support/monitoring.hpp"

namespace optiperc {
namespace {

Table measures_table(const Graph& graph, const Curve& curve) {
  Table table{"Measures",
              {"nodes", "edges", "removed", "q_c", "area", "largest component", "pairs"},
              {{std::to_string(graph.node_count()), std::to_string(graph.edge_count()),
                std::to_string(curve.removed), fmt::format("{:.5f}", curve.q_c),
                fmt::format("{:.6f}", curve.area), std::to_string(curve.largest.back()),
                std::to_string(curve.pairs.back())}}};
  if (curve.cost_area) {
    table.columns.emplace_back("cost area");
    table.rows[0].push_back(fmt::format("{:.6f}", *curve.cost_area));
  }
  return table;
}

/// The plots of the measures that were asked for.
void add_damage_plots(std::vector<Plot>& plots, const Graph& graph, const Result& result) {
  const Curve& curve = result.curve;
  const Measures measures = result.options.measure;
  const std::string& method = result.options.method;
  Plot pairs{"pairs", "Pairs that a path still joins", kShareRemovedLabel, kPairsLabel, {{method}}};
  Plot efficiency{"efficiency",
                  "The mean inverse distance, with any standard error",
                  kShareRemovedLabel,
                  kEfficiencyLabel,
                  {{method}}};
  for (const std::size_t rank : plotted_ranks(curve.removed)) {
    const double q = share(rank, graph.node_count());
    pairs.series[0].add(q, static_cast<double>(curve.pairs[rank]));
    if (measures.efficiency)
      efficiency.series[0].add(q, curve.efficiency[rank], curve.efficiency_error[rank]);
  }
  if (measures.pairs) plots.push_back(pairs);
  if (measures.efficiency) plots.push_back(efficiency);
}

}  // namespace

void add_influencers(Section& section, const std::string& stem, const std::string& method,
                     std::span<const NodeCount> degrees,
                     const std::function<std::string(std::size_t)>& name_at) {
  constexpr std::size_t kListed = 10;
  if (degrees.empty()) return;
  std::vector<std::size_t> early(
      std::min(degrees.size(), std::max(4 * kListed, degrees.size() / 10)));
  std::iota(early.begin(), early.end(), 0);
  std::vector<std::size_t> weak = early;
  std::ranges::stable_sort(weak, {}, [&](std::size_t index) { return degrees[index]; });
  weak.erase(weak.begin() + static_cast<std::ptrdiff_t>(std::min(kListed, early.size() / 4)),
             weak.end());

  const auto table_of = [&](const std::string& title, std::span<const std::size_t> indices) {
    Table table{title, {"rank", "node", "degree"}};
    for (const std::size_t index : indices)
      table.rows.push_back(
          {std::to_string(index + 1), name_at(index), std::to_string(degrees[index])});
    return table;
  };
  section.tables.push_back(table_of("Top influencers by " + method,
                                    std::span(early).first(std::min(kListed, early.size()))));
  if (weak.empty()) return;
  section.tables.push_back(table_of("Weak nodes: high rank, low degree", weak));
  Plot plot{stem,
            "The first tenth of the order by " + method,
            "rank",
            "degree",
            {{"a sample"}, {"weak nodes"}},
            "",
            Plot::Style::points};
  for (const std::size_t index : plotted_ranks(early.size() - 1))
    plot.series[0].add(static_cast<double>(index + 1), degrees[index]);
  for (const std::size_t index : weak)
    plot.series[1].add(static_cast<double>(index + 1), degrees[index]);
  section.plots.push_back(plot);
}

Report single_run_report(const std::string& network, const Graph& graph, const Result& result) {
  const Curve& curve = result.curve;
  const std::string& method = result.options.method;
  Plot sizes{"curve",
             "How the network falls apart under " + method,
             kShareRemovedLabel,
             "share of nodes in the component",
             {{"largest, G(q)"}, {"second largest"}}};
  for (const std::size_t rank : plotted_ranks(curve.removed)) {
    const double q = share(rank, graph.node_count());
    sizes.series[0].add(q, share(curve.largest[rank], graph.node_count()));
    sizes.series[1].add(q, share(curve.second_largest[rank], graph.node_count()));
  }
  Section outcome{"Result", {sizes}, {measures_table(graph, curve)}};
  add_damage_plots(outcome.plots, graph, result);
  Plot times{"times", "Run time by phase", "seconds", "", {}, "", Plot::Style::bars};
  for (const PhaseTime& time : result.seconds)
    times.series.push_back({time.phase, {0}, {time.seconds}});

  Section influencers{"Influencers"};
  std::vector<NodeCount> degrees;
  for (const Node node : result.order) degrees.push_back(graph.degree(node));
  add_influencers(influencers, "weak-nodes", method, degrees,
                  [&](std::size_t index) { return graph.name(result.order[index]); });
  const std::string name =
      network == "-" ? "a network" : std::filesystem::path(network).filename().string();
  return {"Dismantling " + name, {outcome, influencers, {"Run time", {times}}}};
}

}  // namespace optiperc

// The report of `seed`: spread against seeds, beside the two rankings that are often used instead.

#include "report/seeding.hpp"

#include <fmt/core.h>

#include "dismantle/seed_settings.hpp"
#include "optiperc/error.hpp"
#include "report/single_run.hpp"
#include "seeding/arcs.hpp"
#include "seeding/seeding.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

/// In the order that CI removes them. Once it has broken the network up, by degree.
std::vector<Node> seeds_by_ci(const Graph& graph, const SeedOptions& options,
                              std::vector<bool> is_taken, std::span<const Node> by_degree,
                              const Monitor& monitor) {
  const Options ranking{
      .reinsert = Reinsertion::none, .backend = Backend::cpu, .threads = options.threads};
  std::vector<Node> order = dismantle(graph, ranking, monitor).order;
  order.insert(order.end(), by_degree.begin(), by_degree.end());
  std::vector<Node> seeds;
  for (const Node node : order) {
    if (!is_taken[node] && seeds.size() < by_degree.size()) seeds.push_back(node);
    is_taken[node] = true;
  }
  return seeds;
}

std::vector<Series> rival_spreads(const Network& network, const SeedResult& result,
                                  const Monitor& monitor) {
  std::vector<bool> is_protected(network.graph.node_count());
  for (const Node node : result.options.protect) is_protected[node] = true;
  const std::vector<Node> by_degree =
      highest_degrees(Arcs(network), result.order.size(), is_protected);
  std::vector<Series> rivals;
  const auto add = [&](const char* name, std::span<const Node> seeds) {
    const std::vector<double> spreads = spreads_of(network, result.options, seeds, monitor);
    throw_if_cancelled(monitor);
    rivals.push_back(spread_series(name, spreads));
  };
  try {
    add("CI", seeds_by_ci(network.graph, result.options, is_protected, by_degree, monitor));
    add("degree", by_degree);
  } catch (const Interrupted&) {
    note(monitor, "the report leaves out the rankings that were not measured yet");
  }
  return rivals;
}

}  // namespace

Series spread_series(std::string name, std::span<const double> spreads) {
  Series series{std::move(name)};
  for (const std::size_t rank : plotted_ranks(spreads.size() - 1))
    series.add(static_cast<double>(rank), spreads[rank]);
  return series;
}

Report seeding_report(const std::string& name, const Network& network, const SeedResult& result,
                      const Monitor& monitor) {
  constexpr std::size_t kListed = 20;
  const std::string model(name_of(result.options.model));
  Plot spread{"spread",
              "Spread under the model " + model,
              kSeedsLabel,
              kSpreadLabel,
              {spread_series(result.options.seeds ? "given" : "chosen", result.spreads)}};
  if (!result.order.empty()) {
    for (Series& rival : rival_spreads(network, result, monitor))
      spread.series.push_back(std::move(rival));
  }
  Table measures{"Measures",
                 {"nodes", network.directed ? "arcs" : "edges", "seeds", "spread"},
                 {{std::to_string(network.graph.node_count()), std::to_string(result.links),
                   std::to_string(result.order.size()), fmt::format("{:.7g}", result.spread)}}};
  if (result.guarantee) {
    measures.columns.insert(
        measures.columns.end(),
        {"standard error",
         fmt::format("share of the optimum, at {:g}% confidence", 100 * kGuaranteeConfidence)});
    measures.rows[0].insert(measures.rows[0].end(), {fmt::format("{:.3g}", result.spread_sem),
                                                     guarantee_text(*result.guarantee)});
  }
  Table rivals{"As many seeds, chosen in each way", {"seeds", "spread"}};
  for (const Series& series : spread.series)
    rivals.rows.push_back({series.name, fmt::format("{:.7g}", series.y.back())});
  Table first{"The first seeds", {"rank", "node", "degree", "spread"}};
  for (std::size_t index = 0; index < std::min(kListed, result.order.size()); ++index) {
    first.rows.push_back({std::to_string(index + 1), network.graph.name(result.order[index]),
                          std::to_string(result.degrees[index]),
                          fmt::format("{:.7g}", result.spreads[index + 1])});
  }
  return {
      "Seeding " + (name == "-" ? "a network" : std::filesystem::path(name).filename().string()),
      {{"Result", {spread}, {measures, rivals}}, {"Seeds", {}, {first}}}};
}

std::string guarantee_text(double guarantee) {
  return fmt::format("at least {:.1f}%", std::floor(1000 * guarantee) / 10);
}

}  // namespace optiperc

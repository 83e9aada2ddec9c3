#include "dismantle/methods.hpp"

#include <algorithm>

#include "influence/collective_influence.hpp"
#include "ranking/bpd.hpp"
#include "ranking/centralities.hpp"
#include "ranking/corehd.hpp"
#include "ranking/explosive.hpp"
#include "ranking/partitioning.hpp"
#include "search/best.hpp"
#include "support/choice.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace optiperc {

namespace {

/// CI's engine keeps degrees up to date far faster than recomputing them.
Ranking rank_by_degree(const Task& task) {
  return task.options.adaptive ? rank_by_adaptive_degree(task)
                               : rank_by_values(task.graph, degree_centralities(task));
}

Ranking rank_by_centrality(const Method& method, const Task& task) {
  return task.options.adaptive ? rank_adaptively(task, method.centrality, method.extent)
                               : rank_by_values(task.graph, method.centrality(task));
}

}  // namespace

std::span<const Method> methods() {
  static const std::vector<Method> table{
      {.name = "ci",
       .summary = "Collective Influence",
       .rank = rank_by_collective_influence,
       .scores = collective_influence_scores,
       .default_reinsertion = Reinsertion::clusters,
       .options = {"transmission", "radius", "batch", "adaptive"},
       .backends = {Backend::reference, Backend::cpu, Backend::cuda},
       .counts_components = true},
      {.name = "best",
       .summary = "Local search from the other methods: the smallest sets",
       .rank = rank_by_search,
       .options = {"seed", "objective", "effort", "time-limit", "cost", "protect"},
       .answer = Answer::set,
       .survives_interrupt = true},
      {.name = "bpd",
       .summary = "Belief-propagation-guided decimation",
       .rank = rank_by_bpd,
       .default_reinsertion = Reinsertion::size,
       .backends = {Backend::cpu, Backend::cuda}},
      {.name = "corehd",
       .summary = "Highest degree in the 2-core",
       .rank = rank_by_corehd,
       .default_reinsertion = Reinsertion::size,
       .options = {"transmission", "seed"}},
      {.name = "ei",
       .summary = "Explosive immunization",
       .rank = rank_by_explosive_immunization,
       .default_reinsertion = Reinsertion::size,
       .options = {"transmission", "seed"}},
      {.name = "hd",
       .summary = "High degree",
       .rank = rank_by_degree,
       .centrality = degree_centralities},
      {.name = "hda",
       .summary = "High degree, recomputed after each batch",
       .rank = rank_by_adaptive_degree,
       .centrality = degree_centralities,
       .options = {"transmission", "batch"}},
      {.name = "pagerank",
       .summary = "PageRank",
       .centrality = page_ranks,
       .extent = Extent::graph},
      {.name = "kcore", .summary = "Core number", .centrality = core_numbers},
      {.name = "eigenvector",
       .summary = "Eigenvector centrality",
       .centrality = eigenvector_centralities,
       .extent = Extent::graph},
      {.name = "closeness",
       .summary = "Closeness centrality",
       .centrality = closeness_centralities,
       .extent = Extent::component_over_graph,
       .options = {"transmission", "samples", "seed"},
       .backends = {Backend::cpu, Backend::cuda}},
      {.name = "betweenness",
       .summary = "Betweenness centrality",
       .centrality = betweenness_centralities,
       .options = {"transmission", "samples", "seed"},
       .backends = {Backend::cpu, Backend::cuda}},
      {.name = "egp",
       .summary = "Equal graph partitioning",
       .rank = rank_by_partitioning,
       .options = {"transmission", "seed"}},
      {.name = "random",
       .summary = "A random order",
       .rank = rank_at_random,
       .options = {"transmission", "seed"}},
  };
  return table;
}

bool Method::honours(std::string_view option) const {
  if (option == "device") return runs_on(Backend::cuda);
  if (option == "adaptive" && centrality != nullptr) return true;
  return std::ranges::count(options, option) > 0;
}

bool Method::honours(std::string_view option, const Options& others) const {
  return honours(option) || (others.adaptive && option == "batch" && honours("adaptive")) ||
         (others.budget && is_one_of(option, {"cost", "protect"})) ||
         (others.measure.efficiency && is_one_of(option, {"samples", "seed"}));
}

bool Method::runs_on(Backend backend) const {
  return backend == Backend::automatic || std::ranges::count(backends, backend) > 0;
}

Ranking rank_with(const Method& method, const Task& task) {
  const Stopwatch watch;
  Ranking ranking = method.rank != nullptr ? method.rank(task) : rank_by_centrality(method, task);
  if (ranking.seconds.empty()) ranking.seconds.push_back({"rank", watch.seconds()});
  return ranking;
}

std::string methods_honouring(std::string_view option) {
  std::string names;
  for (const Method& method : methods()) {
    if (method.honours(option)) names.append(names.empty() ? "" : " or ").append(method.name);
  }
  return names;
}

const Method& find_method(std::string_view name) {
  return methods()[choose("method", name, names_of(methods()))];
}

}  // namespace optiperc

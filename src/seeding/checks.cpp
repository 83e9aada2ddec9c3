#include "seeding/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "optiperc/error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

void refuse_if(bool is_wrong, const std::string& message) {
  if (is_wrong) throw OptionError(message);
}

void require_seed_node(const Graph& graph, Node node, std::string_view list) {
  if (node < graph.node_count()) return;
  throw Error(fmt::format("{} names node {}, but the graph has {}", list, node,
                          count_of(graph.node_count(), "node")));
}

void check_given_seeds(const Graph& graph, std::span<const Node> seeds) {
  std::vector<bool> is_listed(graph.node_count());
  for (const Node node : seeds) {
    require_seed_node(graph, node, "seeds");
    if (is_listed[node])
      throw Error(fmt::format("the seed \"{}\" is given twice", printable(graph.name(node))));
    is_listed[node] = true;
  }
}

}  // namespace

void check_seed_options(const SeedOptions& options, bool has_own_probabilities) {
  const auto is_outside = [](std::optional<double> value, double most) {
    return value && !(*value >= 0 && *value <= most);
  };
  refuse_if(is_outside(options.probability, 1), "--probability must be from 0 to 1");
  refuse_if(is_outside(options.threshold, HUGE_VAL), "--threshold must not be negative");
  refuse_if(is_outside(options.effort, 1e6), "--effort must be from 0 to 1000000");
  refuse_if(is_outside(options.time_limit, HUGE_VAL), "--time-limit must not be negative");
  refuse_if(options.threads > kMaxThreads, fmt::format("--threads may be at most {}", kMaxThreads));
  if (options.model == SeedModel::threshold) {
    refuse_if(options.probability || has_own_probabilities,
              "--probability is for the models ic and lt; pass --model with one of them");
    refuse_if(options.backend == Backend::cuda || options.backend == Backend::reference,
              "the model threshold has only the backend cpu; cuda and reference sample ic and lt");
    refuse_if(options.seeds && !options.protect.empty(),
              "--seeds chooses no seeds, so --protect would do nothing");
  } else {
    refuse_if(options.probability && has_own_probabilities,
              "the arcs have probabilities of their own, so none can be given for all");
    refuse_if(options.threshold.has_value(),
              "--threshold is for the model threshold; ic and lt take --probability");
    refuse_if(!options.budget && !options.seeds,
              "the models ic and lt need --budget, the number of seeds, or --seeds to measure");
  }
}

SeedRequest checked_request(const Graph& graph, const SeedOptions& options) {
  const NodeCount nodes = graph.node_count();
  SeedRequest request{{}, std::vector<bool>(nodes), options.seeds};
  for (const Node node : options.protect) {
    require_seed_node(graph, node, "protect");
    request.is_protected[node] = true;
  }
  if (options.budget) {
    const NodeCount budget = request.budget.emplace(options.budget->of(nodes));
    const auto allowed = static_cast<std::size_t>(
        std::count(request.is_protected.begin(), request.is_protected.end(), false));
    if (budget > allowed) {
      throw Error(fmt::format("the budget is {}, but the network has only {}{}",
                              count_of(budget, "seed"), count_of(allowed, "node"),
                              allowed < nodes ? " that may be seeded" : ""));
    }
  }
  if (!request.given) return request;

  std::vector<Node>& given = *request.given;
  check_given_seeds(graph, given);
  if (request.budget && *request.budget > given.size()) {
    throw Error(fmt::format("the budget is {}, but --seeds lists only {}",
                            count_of(*request.budget, "seed"), given.size()));
  }
  if (request.budget) given.resize(*request.budget);
  if (given.empty() && options.model != SeedModel::threshold) throw Error("--seeds lists no node");
  for (const Node node : given) {
    if (request.is_protected[node])
      throw Error(fmt::format("the seed \"{}\" is protected", printable(graph.name(node))));
  }
  return request;
}

}  // namespace optiperc

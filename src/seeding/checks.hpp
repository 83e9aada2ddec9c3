#pragma once

#include "optiperc/seed.hpp"

namespace optiperc {

/// Throws OptionError for options that are out of range, do not go together, or would be ignored.
/// It needs no network, so a front can call it before reading one.
void check_seed_options(const SeedOptions& options, bool has_own_probabilities);

/// The options' nodes and counts, checked against the graph.
struct SeedRequest {
  std::optional<NodeCount> budget;
  std::vector<bool> is_protected;
  /// Cut to the budget.
  std::optional<std::vector<Node>> given;
};
SeedRequest checked_request(const Graph& graph, const SeedOptions& options);

}  // namespace optiperc

#pragma once

// The panels that name nodes. What they may say depends on whether the answer is a ranking or a
// set.

#include <functional>
#include <span>

#include "report/report.hpp"

namespace optiperc {

/// How many nodes a table lists.
constexpr std::size_t kListedNodes = 10;

constexpr const char* kSetAdvice =
    "This answer is a set: its nodes work together, and its first few are not the best few. For "
    "the "
    "best K nodes, pass --budget K.";

struct ChosenNodes {
  std::string method;
  bool is_set;
  /// Along the order.
  std::span<const NodeCount> degrees;
  std::function<std::string(std::size_t index)> name_at;
};

/// The places in the order of its nodes of highest degree, as many as a table lists.
std::vector<std::size_t> hubs_of(std::span<const NodeCount> degrees);

/// For a ranking, its head and any weak nodes; for a set, its hubs.
void add_chosen_nodes(Section& section, const ChosenNodes& chosen, const std::string& stem_suffix);

}  // namespace optiperc

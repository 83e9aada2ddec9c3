#pragma once

// Runs a method on each of its backends, to compare their answers and their times.

#include <optional>
#include <string>
#include <vector>

#include "graph/task.hpp"

namespace optiperc {

struct BackendTrial {
  Backend backend;
  std::string device{};
  /// Why it did not run; empty if it did.
  std::string obstacle{};
  bool is_complete = false;
  /// Its seconds open with "startup": starting CUDA and the card's self-check.
  Ranking ranking{};
  /// Since the start, at the end of each round; empty unless the method is ci.
  std::vector<double> elapsed{};

  [[nodiscard]] double seconds() const;
};

/// In the method table's order. The reference is stopped after `reference_seconds`.
std::vector<BackendTrial> try_backends(const Task& task, double reference_seconds);

/// The same nodes with the same values, as far as both went.
bool agree(const BackendTrial& first, const BackendTrial& second);

/// Over the rounds that both finished, if there are any.
std::optional<double> speed_up(const BackendTrial& trial, const BackendTrial& baseline);

}  // namespace optiperc

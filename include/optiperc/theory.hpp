#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// The largest eigenvalue of the non-backtracking matrix once `removed` is gone: 0 for a forest,
/// and 1 if no component has more than one cycle.
double eigenvalue(const Graph& graph, std::span<const Node> removed = {},
                  const Monitor& monitor = {});

/// One quantity against another.
struct Trend {
  std::string x_name;
  std::string y_name;
  /// Tells apart trends of the same two quantities.
  std::string label{};
  std::vector<double> x{};
  std::vector<double> y{};
  /// The standard error of each y, or 0.
  std::vector<double> error{};
};

struct Findings {
  std::map<std::string, double> values{};
  std::vector<Trend> trends{};
  /// Something for each node, such as whether it is removed; often empty.
  std::vector<double> marginals{};
  bool converged = true;
};

struct TheoryInput {
  /// Null for a tool that needs none.
  const Graph* graph = nullptr;
  std::span<const Node> order{};
  /// By the command line's names, such as "transmission".
  std::map<std::string, double, std::less<>> parameters{};
  std::uint64_t seed = 1;
  /// 0 takes every core.
  unsigned threads = 0;
};

/// Runs a subcommand of `optiperc theory`. Throws OptionError for a bad tool or parameter.
Findings theory(std::string_view tool, const TheoryInput& input, const Monitor& monitor = {});

}  // namespace optiperc

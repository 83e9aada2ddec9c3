#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "optiperc/monitor.hpp"
#include "optiperc/options.hpp"

namespace optiperc {

/// Where the options that depend on the graph come from. Empty for none.
struct NodeOptionSources {
  /// "degree" or a file.
  std::string cost{};
  std::string protect{};
  std::string cost_column{};
  /// For those of the files that are not UTF-8.
  std::string encoding{};
};

/// A warning for each option that was `given`, by its name in the option table, and that will have
/// no effect. `spell` writes a name as the user does.
std::vector<std::string> unused_option_warnings(const Options& options,
                                                std::span<const std::string> given,
                                                std::string (*spell)(std::string_view));

/// Throws OptionError if the method cannot honour an option.
void check_options(const Options& options, const NodeOptionSources& sources = {});
/// The same for measuring a given order.
void check_evaluation(const Options& options, const NodeOptionSources& sources = {});
/// Throws OptionError if the costs or the protected nodes do not fit the graph.
void check_node_options(const Graph& graph, const Options& options);
void load_node_options(Options& options, const Graph& graph, const NodeOptionSources& sources,
                       const Monitor& monitor);

/// Counts the components by flooding, which shares nothing with the methods or the curve. Throws
/// Error if one is above `stop` or a protected node is removed.
void verify_answer(const Graph& graph, std::span<const Node> order, NodeCount stop,
                   std::span<const Node> protect);

}  // namespace optiperc

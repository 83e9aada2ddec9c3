#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "optiperc/graph.hpp"

namespace optiperc {

/// A number of nodes, given as a count or as a share of the graph.
class Amount {
 public:
  /// Throws OptionError for 0.
  explicit Amount(NodeCount count);
  /// Reads "250" or "0.1%". Throws OptionError for anything else.
  explicit Amount(std::string_view text);

  /// The count for a graph of this size. A share is rounded down, to at least 1.
  [[nodiscard]] NodeCount of(NodeCount nodes) const;

 private:
  std::uint64_t value_ = 0;  // nodes, or billionths of the graph
  bool is_share_ = false;
};

/// Which removed node goes back first.
enum class Reinsertion {
  clusters,  ///< the one that joins the fewest components
  size,      ///< the one whose merged component would be smallest
  none,
};

/// Where Collective Influence is computed. Every backend gives the same order.
enum class Backend { automatic, cuda, cpu, reference };

/// What the method `best` minimises.
enum class Objective {
  size,  ///< the number of nodes removed, or their cost
  area,  ///< the area under the curve, with each step as wide as its node's cost
};

/// The members mirror the command line's options.
struct Options {
  std::string method = "ci";
  std::uint32_t radius = 2;
  Amount batch{"0.1%"};
  Amount stop{"1%"};
  /// Unset takes the method's own default.
  std::optional<Reinsertion> reinsert{};
  std::uint64_t seed = 1;
  Backend backend = Backend::automatic;
  /// 0 takes every core.
  unsigned threads = 0;
  /// The CUDA device, counted from 0.
  unsigned device = 0;

  // Only the method `best` takes these.
  Objective objective = Objective::size;
  /// Scales the number of moves.
  double effort = 1;
  /// In seconds. If it cuts the search short, the result depends on the machine.
  std::optional<double> time_limit{};
  /// One for each node; empty if all cost the same.
  std::vector<double> costs{};
  /// Nodes that may not be removed.
  std::vector<Node> protect{};

  /// For closeness and betweenness: search from this many nodes, not from all.
  std::optional<NodeCount> samples{};
  /// In place of `stop`: end where the non-backtracking eigenvalue is at most 1 over this.
  std::optional<double> transmission{};
};

}  // namespace optiperc

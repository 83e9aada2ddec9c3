#pragma once

#include <string>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"
#include "optiperc/read.hpp"

namespace optiperc {

/// A graph with what spreading needs beyond it: directions, and a probability for each arc.
struct Network {
  /// The nodes and their names. Its edges are the links unless `arcs` is in use.
  Graph graph;
  /// If not, each link is an arc both ways.
  bool directed = false;
  /// The links, if they are directed or have probabilities. Self-loops are dropped, and repeats
  /// merge if their probabilities agree.
  std::vector<Edge> arcs{};
  /// Empty, or one for each of `arcs`.
  std::vector<double> probabilities{};
};

/// What to keep of a file besides its graph.
struct ArcOptions {
  bool directed = false;
  /// A table's column with each row's probability, by name or by number from 1. Empty for none.
  std::string probability_column{};

  [[nodiscard]] bool are_wanted() const { return directed || !probability_column.empty(); }
};

/// As `read_graph`, with the same numbering. An edge that the file calls undirected is an arc each
/// way. Throws Error, with the line, for a probability that is missing or not from 0 to 1.
Network read_network(const std::string& path, const ArcOptions& arcs,
                     const ReadOptions& options = {}, const Monitor& monitor = {});

}  // namespace optiperc

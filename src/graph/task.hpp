#pragma once

#include <vector>

#include "optiperc/dismantle.hpp"
#include "support/parallel.hpp"

namespace optiperc {

/// What a method works on, with the options resolved for this graph.
struct Task {
  const Graph& graph;
  const Options& options;
  const Monitor& monitor;
  NodeCount batch;
  NodeCount stop;
  unsigned threads;
};

inline Task make_task(const Graph& graph, const Options& options, const Monitor& monitor) {
  return {graph,
          options,
          monitor,
          options.batch.of(graph.node_count()),
          options.stop.of(graph.node_count()),
          resolve_threads(options.threads)};
}

/// A method's answer before reinsertion. It reaches the stop, and may run past it.
struct Ranking {
  std::vector<Node> order{};
  std::vector<Score> scores{};
  std::vector<double> centralities{};
  Backend backend = Backend::cpu;
  /// Empty if the method is one phase.
  std::vector<PhaseTime> seconds{};
};

}  // namespace optiperc

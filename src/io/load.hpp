#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "optiperc/read.hpp"

namespace optiperc {

/// What a reader found besides the graph.
struct ReadReport {
  std::string format;
  std::uint64_t self_loops = 0;
  std::uint64_t merged_edges = 0;
  std::uint64_t skipped_lines = 0;
};

struct LoadedGraph {
  Graph graph;
  ReadReport report;
};

LoadedGraph load_graph(const std::string& path, const ReadOptions& options, const Monitor& monitor);

}  // namespace optiperc

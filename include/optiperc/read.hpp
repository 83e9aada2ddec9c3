#pragma once

#include <string>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct ReadOptions {
  /// 0 takes every core.
  unsigned threads = 0;
};

/// Reads the network in a file, or on standard input for "-". Whatever was ignored or assumed
/// goes to `monitor` as a note. Throws Error, with the line and the cause, on bad input.
Graph read_graph(const std::string& path, const ReadOptions& options = {},
                 const Monitor& monitor = {});

}  // namespace optiperc

#include "graph/limits.hpp"

#include <fmt/core.h>

#include "optiperc/error.hpp"
#include "support/memory.hpp"

namespace optiperc {

void require_graph_fits(std::uint64_t nodes, std::uint64_t edges) {
  if (nodes > kMaxNodes) {
    throw Error(fmt::format("{} nodes are past the limit of {}", nodes, kMaxNodes));
  }
  if (edges > kMaxEdges) {
    throw Error(fmt::format("{} edges are past the limit of {}", edges, kMaxEdges));
  }
  require_memory(2 * sizeof(Node) * (nodes + edges));
}

}  // namespace optiperc

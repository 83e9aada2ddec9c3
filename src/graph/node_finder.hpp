#pragma once

#include <optional>
#include <string_view>

#include "graph/code_index.hpp"
#include "optiperc/graph.hpp"

namespace optiperc {

/// Looks nodes up by name. Graph keeps no such index, as most runs never need one.
class NodeFinder {
 public:
  explicit NodeFinder(Graph graph);

  [[nodiscard]] std::optional<Node> find(std::string_view name) const;

 private:
  Graph graph_;
  CodeIndex index_;
};

}  // namespace optiperc

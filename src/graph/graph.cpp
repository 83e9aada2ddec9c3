#include "optiperc/graph.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "graph/limits.hpp"
#include "graph/storage.hpp"
#include "optiperc/error.hpp"
#include "support/parallel.hpp"

namespace optiperc {
namespace {

std::shared_ptr<const detail::GraphStorage> numbered_storage(NodeCount nodes,
                                                             std::span<const Edge> edges) {
  require_graph_fits(nodes, edges.size());
  for (std::size_t index = 0; index < edges.size(); ++index) {
    if (const Node end = std::max(edges[index].from, edges[index].to); end >= nodes) {
      throw Error(
          fmt::format("edge {} names node {}, but the graph has {} nodes", index, end, nodes));
    }
  }
  auto storage = std::make_shared<detail::GraphStorage>();
  storage->adjacency = build_adjacency(nodes, edges, resolve_threads(0));
  return storage;
}

}  // namespace

Graph::Graph(NodeCount nodes, std::span<const Edge> edges)
    : Graph(numbered_storage(nodes, edges)) {}

Graph::Graph(std::shared_ptr<const detail::GraphStorage> storage)
    : storage_(std::move(storage)),
      offsets_(storage_->adjacency.offsets),
      neighbours_(storage_->adjacency.neighbours) {}

std::string Graph::name(Node node) const { return storage_->names.name(storage_->code(node)); }

}  // namespace optiperc

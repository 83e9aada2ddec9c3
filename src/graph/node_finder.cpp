#include "graph/node_finder.hpp"

#include <algorithm>

#include "graph/storage.hpp"

namespace optiperc {
namespace {

CodeIndex index_of(const Graph& graph) {
  const auto& storage = detail::GraphStorage::of(graph);
  NameCode largest = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (storage.code(node) < kFirstTextCode) largest = std::max(largest, storage.code(node));
  }
  CodeIndex index(CodeIndex::dense_numbers_for(largest, graph.node_count()),
                  storage.names.text_count());
  for (Node node = 0; node < graph.node_count(); ++node) index[storage.code(node)] = node;
  return index;
}

}  // namespace

NodeFinder::NodeFinder(Graph graph) : graph_(std::move(graph)), index_(index_of(graph_)) {}

std::optional<Node> NodeFinder::find(std::string_view name) const {
  const auto code = detail::GraphStorage::of(graph_).names.find(name);
  const Node node = code ? index_.find(*code) : kNoNode;
  return node == kNoNode ? std::nullopt : std::optional(node);
}

}  // namespace optiperc

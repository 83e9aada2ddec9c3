#include "graph/builder.hpp"

#include <algorithm>
#include <utility>

#include "graph/code_index.hpp"
#include "graph/limits.hpp"
#include "graph/storage.hpp"

namespace optiperc {

void GraphBuilder::make_room() {
  if (pairs_.size() >= kMaxEdges) require_graph_fits(0, kMaxEdges + 1);
  pairs_.reserve(std::clamp<std::size_t>(2 * pairs_.size(), 1024, kMaxEdges));
}

LargeVector<NameCode> GraphBuilder::number_by_first_appearance() {
  NameCode largest = 0;
  const auto as_number = [](NameCode code) { return code < kFirstTextCode ? code : 0; };
  for (const Edge pair : pairs_) {
    largest = std::max(largest, std::max(as_number(pair.from), as_number(pair.to)));
  }
  CodeIndex index(CodeIndex::dense_numbers_for(largest, pairs_.size()), names_.text_count());

  // Written without a branch on "new node?", which no predictor can learn.
  LargeVector<NameCode> codes(std::min(2 * pairs_.size(), largest + names_.text_count() + 1) + 1);
  NodeCount nodes = 0;
  const auto number = [&](NameCode code) {
    Node& entry = index[code];
    const Node node = std::min(entry, nodes);
    entry = node;
    codes[nodes] = code;
    nodes += static_cast<NodeCount>(node == nodes);
    return node;
  };
  constexpr std::size_t kAhead = 24;
  for (std::size_t at = 0; at < pairs_.size(); ++at) {
    if (at + kAhead < pairs_.size()) {
      index.prefetch_entry(pairs_[at + kAhead].from);
      index.prefetch_entry(pairs_[at + kAhead].to);
    }
    pairs_[at].from = number(pairs_[at].from);
    pairs_[at].to = number(pairs_[at].to);
  }
  codes.resize(nodes);
  return codes;
}

Graph GraphBuilder::finish(unsigned threads) {
  detail::GraphStorage storage;
  storage.codes = number_by_first_appearance();
  require_graph_fits(storage.codes.size(), pairs_.size());
  storage.adjacency =
      build_adjacency(static_cast<NodeCount>(storage.codes.size()), pairs_, threads);
  storage.names = std::exchange(names_, {});
  release(pairs_);
  return detail::GraphStorage::into_graph(std::move(storage));
}

}  // namespace optiperc

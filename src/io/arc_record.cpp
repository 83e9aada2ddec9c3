#include "io/arc_record.hpp"

#include <algorithm>

#include "support/memory.hpp"

namespace optiperc {

Network ArcRecord::network_of(const Graph& graph, std::span<const Edge> pairs,
                              std::size_t& two_way) const {
  Network network{graph, wanted.directed};
  require_memory(pairs.size() * (sizeof(Edge) + (probabilities.empty() ? 0 : sizeof(double))));
  network.arcs.reserve(pairs.size());
  // A first row that turned out to be a count line has left its value at the front.
  const auto edges = std::ranges::count_if(pairs, [](Edge pair) { return pair.from != pair.to; });
  auto probability = probabilities.empty() ? probabilities.end() : probabilities.end() - edges;
  auto turn = turns.begin();
  two_way = 0;
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    while (turn + 1 != turns.end() && turn[1].first <= index) ++turn;
    const auto [first, second] = pairs[index];
    if (first == second) continue;
    const bool is_two_way = wanted.directed && turn->second;
    two_way += is_two_way ? 1 : 0;
    if (is_two_way || !is_reversed) network.arcs.push_back({first, second});
    if (is_two_way || is_reversed) network.arcs.push_back({second, first});
    if (!probabilities.empty()) network.probabilities.resize(network.arcs.size(), *probability++);
  }
  return network;
}

}  // namespace optiperc

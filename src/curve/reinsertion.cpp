#include "curve/reinsertion.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace optiperc {
namespace {

using Cost = ReinsertionQueue::Cost;
constexpr auto kLoose = ReinsertionQueue::kLoose;
constexpr std::uint32_t kNoBorder = std::numeric_limits<std::uint32_t>::max();
/// A smaller component cannot grow often enough to be worth a group.
constexpr NodeCount kGroupFrom = 64;
/// Up to this many components, working out a cost is cheaper than queueing a guess.
constexpr std::uint32_t kShortList = 16;

}  // namespace

Reinserter::Reinserter(const Graph& graph, Components& components, std::span<const Node> order,
                       Reinsertion rule)
    : graph_(graph),
      components_(components),
      order_(order),
      counts_clusters_(rule == Reinsertion::clusters),
      waiting_(order.size()),
      places_(graph.node_count(), Place{kNoBorder, kLoose}),
      is_listed_(graph.node_count()),
      remaining_(order.size()) {
  std::iota(remaining_.begin(), remaining_.end(), 0);
  std::uint32_t arcs = 0;
  for (Rank rank = 0; rank < order.size(); ++rank) {
    waiting_[rank].first = arcs;
    arcs += graph.degree(order[rank]);
    places_[order[rank]].border = rank;
  }
  touched_.resize(arcs);
  borders_.reserve(arcs);
  for (Rank rank = 0; rank < order.size(); ++rank) {
    components.prefetch_for(order.subspan(rank));
    Waiting& node = waiting_[rank];
    for (const Node neighbour : graph.neighbours(order[rank])) {
      if (components.is_present(neighbour)) touched_[node.first + node.length++] = neighbour;
    }
    node.cost = exact_cost(rank);
  }
  for (Rank rank = 0; rank < order.size(); ++rank) {
    for (const Node root :
         std::span(touched_).subspan(waiting_[rank].first, waiting_[rank].length)) {
      attach(rank, root);
    }
  }
}

void Reinserter::attach(Rank rank, Node root) {
  const auto entry = static_cast<std::uint32_t>(borders_.size());
  borders_.push_back({rank, entry});
  splice(places_[root].border, entry);
}

void Reinserter::splice(std::uint32_t& into, std::uint32_t from) {
  if (from == kNoBorder) return;
  if (into != kNoBorder) std::swap(borders_[into].next, borders_[from].next);
  into = from;
}

/// Also leaves the node's slice as distinct roots, the largest first.
Cost Reinserter::exact_cost(Rank rank) {
  Waiting& node = waiting_[rank];
  Node* roots = touched_.data() + node.first;
  for (std::uint32_t index = 0; index < node.length; ++index) {
    components_.prefetch_node(roots[index]);
  }
  NodeCount count = 0;
  NodeCount size = 0;
  for (std::uint32_t index = 0; index < node.length; ++index) {
    const Node root = components_.root(roots[index]);
    if (!is_listed_.insert(root)) continue;
    roots[count] = root;
    if (components_.size(root) > components_.size(roots[0])) std::swap(roots[0], roots[count]);
    size += components_.size(root);
    ++count;
  }
  node.length = count;
  for (const Node root : std::span(roots, count)) is_listed_.erase(root);

  Cost cost{counts_clusters_ ? count : 0, size, kLoose};
  if (count > 0 && components_.size(roots[0]) >= kGroupFrom) {
    auto& group = places_[roots[0]].group;
    if (group == kLoose) group = queue_.add_group(components_.size(roots[0]));
    cost.group = group;
    cost.rest -= components_.size(roots[0]);
  }
  return cost;
}

void Reinserter::file(Rank rank, const Cost& cost) {
  Waiting& node = waiting_[rank];
  if (node.is_queued && node.cost == cost) return;
  node.cost = cost;
  node.is_queued = cost.clusters <= admitted_count_;
  if (node.is_queued) queue_.push({rank, cost});
}

void Reinserter::admit_next_count() {
  std::erase_if(remaining_, [&](Rank rank) { return waiting_[rank].is_restored; });
  admitted_count_ = std::numeric_limits<NodeCount>::max();
  for (const Rank rank : remaining_) {
    admitted_count_ = std::min(admitted_count_, waiting_[rank].cost.clusters);
  }
  for (const Rank rank : remaining_) {
    if (waiting_[rank].cost.clusters == admitted_count_) file(rank, exact_cost(rank));
  }
}

/// Guesses low for each node beside `absorbed`, which is about to join a larger component.
void Reinserter::lower_costs_around(Node absorbed, ReinsertionQueue::Group keeper) {
  const Place place = places_[absorbed];
  if (place.border == kNoBorder) return;
  std::uint32_t entry = place.border;
  do {
    entry = borders_[entry].next;
    const Rank rank = borders_[entry].rank;
    Waiting& node = waiting_[rank];
    if (node.is_restored) continue;
    Cost cost = node.cost;
    if (cost.clusters > 1) --cost.clusters;
    if (cost.group != kLoose && cost.group == place.group) {
      cost = {cost.clusters, 0, kLoose};
    } else if (cost.group != kLoose && cost.group == keeper) {
      cost.rest -= std::min(cost.rest, components_.size(absorbed));
    }
    if (cost == node.cost) continue;
    node.cost = cost;
    node.is_queued = false;
    if (cost.clusters <= admitted_count_) lowered_.push_back(rank);
  } while (entry != place.border);
}

/// The node's slice must be as `exact_cost` leaves it.
void Reinserter::restore(Rank rank) {
  Waiting& node = waiting_[rank];
  node.is_restored = true;
  node.is_queued = false;
  const auto roots = std::span(touched_).subspan(node.first, node.length);
  Place merged = roots.empty() ? Place{kNoBorder, kLoose} : places_[roots[0]];
  lowered_.clear();
  for (const Node absorbed : roots.subspan(roots.empty() ? 0 : 1)) {
    const auto group = places_[absorbed].group;
    if (counts_clusters_ || merged.group != kLoose || group != kLoose) {
      lower_costs_around(absorbed, merged.group);
    }
    if (group != kLoose) queue_.dissolve(group);
    splice(merged.border, places_[absorbed].border);
  }
  const Node root = components_.restore_joining(order_[rank], roots);
  places_[root] = merged;
  if (merged.group != kLoose) queue_.grow(merged.group, components_.size(root));

  for (const Node neighbour : graph_.neighbours(order_[rank])) {
    if (components_.is_present(neighbour)) continue;
    const Rank other = places_[neighbour].border;
    touched_[waiting_[other].first + waiting_[other].length++] = root;
    attach(other, root);
  }
  for (const Rank other : lowered_) {
    if (waiting_[other].is_queued) continue;
    file(other, waiting_[other].length <= kShortList ? exact_cost(other) : waiting_[other].cost);
  }
}

std::uint32_t Reinserter::restore_next() {
  while (true) {
    const auto item = queue_.pop();
    if (!item) {
      admit_next_count();
      continue;
    }
    Waiting& node = waiting_[item->rank];
    if (!node.is_queued || node.cost != item->cost) continue;
    node.is_queued = false;
    const Cost cost = exact_cost(item->rank);
    if (cost == item->cost) {
      restore(item->rank);
      return item->rank;
    }
    file(item->rank, cost);
  }
}

}  // namespace optiperc

#include "curve/reinsertion_queue.hpp"

namespace optiperc {

ReinsertionQueue::Group ReinsertionQueue::add_group(NodeCount size) {
  groups_.emplace_back().size = size;
  return static_cast<Group>(groups_.size() - 1);
}

void ReinsertionQueue::post(Members& members) {
  if (members.keys.empty()) return;
  Key front = members.keys.top();
  front.cost += members.size;
  if (members.posted && !(*members.posted < front)) return;
  members.posted = front;
  fronts_.push(front);
}

void ReinsertionQueue::push(const Item& item) {
  Members& members = groups_[item.cost.group];
  members.keys.push(
      {std::uint64_t{item.cost.clusters} << 32 | item.cost.rest, item.rank, item.cost.group});
  post(members);
}

std::optional<ReinsertionQueue::Item> ReinsertionQueue::pop() {
  while (!fronts_.empty()) {
    const Key front = fronts_.top();
    fronts_.pop();
    Members& members = groups_[front.group];
    if (members.posted != front) continue;
    members.posted.reset();
    const Key best = members.keys.top();
    const bool is_current = best.cost + members.size == front.cost && best.rank == front.rank;
    if (is_current) members.keys.pop();
    post(members);
    if (is_current) {
      return Item{
          best.rank,
          {static_cast<NodeCount>(best.cost >> 32), static_cast<NodeCount>(best.cost), best.group}};
    }
  }
  return std::nullopt;
}

}  // namespace optiperc

#include "influence/cpu/bound_queue.hpp"

#include <algorithm>
#include <bit>

namespace optiperc {

BoundQueue::Place BoundQueue::bucket_of(Score score) {
  const auto shift = static_cast<unsigned>(63 - std::countl_zero(score | 64) - 6);
  return static_cast<Place>(Score{64} * shift + (score >> shift));
}

void BoundQueue::push(const Candidate& bound) {
  const Place bucket = bucket_of(bound.score);
  if (bucket < closed_below_) {
    places_[bound.node] = bucket;
    buckets_[bucket].push_back(bound.node);
  } else {
    places_[bound.node] = kInHeap;
    heap_.push_back(bound);
    std::push_heap(heap_.begin(), heap_.end());
  }
}

void BoundQueue::push_all(std::span<const Candidate> bounds) {
  for (std::size_t index = 0; index < bounds.size(); ++index) {
    prefetch(&places_[bounds[std::min(index + 32, bounds.size() - 1)].node]);
    if (bounds[index].degree > 0) push(bounds[index]);
  }
}

void BoundQueue::raise(const Candidate& bound) {
  const Place bucket = bucket_of(bound.score);
  if (bucket >= closed_below_ || bucket > places_[bound.node]) push(bound);
  if (heap_.size() > 2 * places_.size()) drop_stale_entries();
}

void BoundQueue::drop_stale_entries() {
  // Sorted from the top, it is still a heap.
  std::sort(heap_.begin(), heap_.end(), std::greater<>());
  std::size_t kept = 0;
  for (const Candidate& entry : heap_) {
    if (places_[entry.node] != kInHeap) continue;
    places_[entry.node] = kNowhere;
    heap_[kept++] = entry;
  }
  heap_.resize(kept);
  for (const Candidate& entry : heap_) places_[entry.node] = kInHeap;
}

const Candidate* BoundQueue::top() {
  while (!heap_.empty() && places_[heap_.front().node] != kInHeap) {
    std::pop_heap(heap_.begin(), heap_.end());
    heap_.pop_back();
  }
  return heap_.empty() ? nullptr : heap_.data();
}

void BoundQueue::pop() {
  places_[heap_.front().node] = kNowhere;
  std::pop_heap(heap_.begin(), heap_.end());
  heap_.pop_back();
  for (const Candidate& soon : std::span(heap_).first(std::min<std::size_t>(heap_.size(), 7))) {
    prefetch(&places_[soon.node]);
  }
}

bool BoundQueue::open_bucket(Score at_least, std::vector<Node>& nodes) {
  nodes.clear();
  while (nodes.empty() && closed_below_ > bucket_of(at_least)) {
    std::vector<Node>& bucket = buckets_[--closed_below_];
    for (std::size_t index = 0; index < bucket.size(); ++index) {
      prefetch(&places_[bucket[std::min(index + 32, bucket.size() - 1)]]);
      if (places_[bucket[index]] != closed_below_) continue;
      places_[bucket[index]] = kNowhere;
      nodes.push_back(bucket[index]);
    }
    release(bucket);
  }
  return !nodes.empty();
}

}  // namespace optiperc

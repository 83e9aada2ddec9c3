#include "influence/cpu/bound_queue.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

namespace optiperc {

BoundQueue::Place BoundQueue::bucket_of(Score score) {
  const auto shift = static_cast<unsigned>(63 - std::countl_zero(score | 64) - 6);
  return static_cast<Place>(Score{64} * shift + (score >> shift));
}

BoundQueue::Place BoundQueue::place_of(const Candidate& bound) const {
  const Place bucket = bucket_of(bound.score);
  return bucket < closed_below_ ? bucket : kInHeap;
}

void BoundQueue::append(const Candidate& bound) {
  if (const Place place = place_of(bound); place != kInHeap)
    return buckets_[place].push_back(bound.node);
  heap_.push_back(bound);
  std::push_heap(heap_.begin(), heap_.end());
}

void BoundQueue::push(const Candidate& bound) {
  places_[bound.node] = place_of(bound);
  append(bound);
}

void BoundQueue::address(std::span<const Candidate> bounds) {
  for (const Candidate& bound : bounds) {
    if (bound.degree > 0)
      std::atomic_ref(places_[bound.node]).store(place_of(bound), std::memory_order_relaxed);
  }
}

void BoundQueue::deliver(std::span<const Candidate> bounds) {
  for (const Candidate& bound : bounds) {
    if (bound.degree > 0) append(bound);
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

bool BoundQueue::open_bucket(Score at_least) {
  while (closed_below_ > bucket_of(at_least)) {
    if (!buckets_[--closed_below_].empty()) return true;
  }
  return false;
}

bool BoundQueue::take_entries(std::vector<Node>& entries) {
  // A bucket of tied low scores may hold a tenth of all nodes.
  constexpr std::size_t kMostAtOnce = std::size_t{1} << 16;
  std::deque<Node>& bucket = buckets_[closed_below_];
  const auto end =
      bucket.begin() + static_cast<std::ptrdiff_t>(std::min(bucket.size(), kMostAtOnce));
  entries.assign(bucket.begin(), end);
  bucket.erase(bucket.begin(), end);
  return !entries.empty();
}

std::span<const Node> BoundQueue::claim(std::span<Node> entries) {
  for (const Node node : entries) prefetch(&places_[node]);
  std::size_t kept = 0;
  for (const Node node : entries) {
    // A node that was raised and has fallen again is in the bucket twice.
    Place expected = closed_below_;
    entries[kept] = node;
    kept += static_cast<std::size_t>(
        std::atomic_ref(places_[node])
            .compare_exchange_strong(expected, kNowhere, std::memory_order_relaxed));
  }
  return entries.first(kept);
}

}  // namespace optiperc

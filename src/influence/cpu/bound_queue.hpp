#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "influence/backend.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// Nodes by an upper bound on their rank. Only the top is kept in order, in a heap; the rest lie
/// unsorted in buckets, 64 to each doubling of the score, where most bounds fall many times
/// before they matter.
class BoundQueue {
 public:
  explicit BoundQueue(NodeCount nodes) : places_(nodes, kNowhere), buckets_(kBuckets) {}

  /// Adds a node that is not in the queue.
  void push(const Candidate& bound);
  /// The same for many, in two steps, of which threads may share the first. Both leave out the
  /// nodes that have no edge.
  void address(std::span<const Candidate> bounds);
  void deliver(std::span<const Candidate> bounds);
  /// Makes sure that a node in the queue is filed at `bound` or above.
  void raise(const Candidate& bound);

  /// The heap's highest bound, which is above every bucket; null if the heap is empty.
  const Candidate* top();
  void pop();

  /// Opens the highest bucket, if it may hold a score of `at_least`. From then on its range belongs
  /// to the heap, and the caller must take, claim and push again all its entries.
  bool open_bucket(Score at_least);
  /// Some of them; false if none is left.
  bool take_entries(std::vector<Node>& entries);
  /// Moves the entries that still count to the front, and returns them. Threads may share a bucket.
  std::span<const Node> claim(std::span<Node> entries);

 private:
  using Place = std::uint16_t;
  static constexpr Place kBuckets = 64 * 59;
  static constexpr Place kInHeap = kBuckets;
  static constexpr Place kNowhere = kBuckets + 1;

  static Place bucket_of(Score score);
  [[nodiscard]] Place place_of(const Candidate& bound) const;
  void append(const Candidate& bound);
  void drop_stale_entries();

  /// Raising leaves the old entry behind; this tells whether an entry still counts.
  LargeVector<Place> places_;
  /// Their blocks are reused as they empty, where vectors would leave holes.
  std::vector<std::deque<Node>> buckets_;
  std::vector<Candidate> heap_;
  Place closed_below_ = kBuckets;
};

}  // namespace optiperc

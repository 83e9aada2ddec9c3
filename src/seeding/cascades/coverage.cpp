// Greedy maximum coverage. Gains only fall, so a stale one is a bound and only the top of a heap is
// recounted (Minoux 1978). Whatever is chosen so far, plus the K largest gains, bounds every set of
// K seeds; the least such bound is OPIM's (Tang, Tang, Xiao and Yuan 2018).

#include "seeding/cascades/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "support/parallel.hpp"

namespace optiperc {

void Samples::add(std::vector<NodeSets> drawn, std::uint32_t samples) {
  count += samples;
  for (NodeSets& block : drawn) {
    sets += block.size();
    members += block.members.size();
    blocks.push_back(std::make_shared<const NodeSets>(std::move(block)));
  }
}

std::uint64_t Samples::digest() const {
  std::uint64_t all = count;
  for (const auto& block : blocks) {
    for (std::size_t set = 0; set < block->size(); ++set) {
      std::uint64_t sum = 0;
      for (const Node node : (*block)[set]) sum += scramble(std::uint64_t{node} + 1);
      all += scramble(sum);
    }
  }
  return all;
}

Coverage::Coverage(const Samples& samples, const Arcs& arcs, unsigned threads)
    : arcs_(arcs),
      threads_(threads),
      set_count_(samples.sets),
      copies_(samples.are_copies ? samples.count : 0),
      weights_(samples.are_copies ? samples.sets : 0),
      offsets_(std::size_t{arcs.nodes()} + 1),
      sets_(samples.members) {
  // Each part has a counter for every node, which only pays if it has more members than that.
  const std::size_t parts = std::clamp<std::size_t>(samples.members / offsets_.size(), 1, threads);
  std::vector<std::uint32_t> first_sets{0};
  for (const auto& block : samples.blocks)
    first_sets.push_back(first_sets.back() + static_cast<std::uint32_t>(block->size()));
  std::vector<LargeVector<std::uint32_t>> places(parts,
                                                 LargeVector<std::uint32_t>(arcs.nodes(), 0));
  const auto for_each_block = [&](const auto& visit) {
    parallel_for(threads, parts, 1, [&](Chunk part) {
      const std::size_t blocks = samples.blocks.size();
      for (std::size_t at = blocks * part.begin / parts; at < blocks * part.end / parts; ++at)
        visit(*samples.blocks[at], first_sets[at], places[part.begin].data());
    });
  };

  for_each_block([](const NodeSets& block, std::uint32_t, std::uint32_t* counts) {
    for (const Node node : block.members) ++counts[node];
  });
  std::uint32_t total = 0;
  for (Node node = 0; node < arcs.nodes(); ++node) {
    offsets_[node] = total;
    for (auto& part : places) total += std::exchange(part[node], total);
  }
  offsets_.back() = total;
  for_each_block([&](const NodeSets& block, std::uint32_t set, std::uint32_t* next) {
    constexpr std::size_t kAhead = 16;
    for (std::size_t at = 0; at < block.size() && copies_ > 0; ++at)
      weights_[set + at] = static_cast<NodeCount>(block[at].size());
    // One flat loop, as no set is empty and their lengths cannot be predicted.
    const std::uint32_t* end = block.offsets.data() + 1;
    for (std::size_t at = 0; at < block.members.size(); ++at) {
      if (at + kAhead < block.members.size()) prefetch(&sets_[next[block.members[at + kAhead]]]);
      sets_[next[block.members[at]]++] = set;
      const auto is_last = static_cast<std::uint32_t>(at + 1 == *end);
      set += is_last;
      end += is_last;
    }
  });
}

std::uint64_t Coverage::gain(Node node, const Bitset& covered) const {
  const auto sets = sets_of(node);
  if (copies_ == 0) {
    std::uint64_t lost = 0;
    for (const std::uint32_t set : sets) lost += covered.contains(set) ? 1U : 0U;
    return sets.size() - lost;
  }
  std::uint64_t sum = copies_ - sets.size();  // where it is alone
  for (const std::uint32_t set : sets) sum += covered.contains(set) ? 0 : weights_[set];
  return sum;
}

Bitset Coverage::covered_by(std::span<const Node> seeds) const {
  Bitset covered(set_count_);
  for (const Node seed : seeds) {
    for (const std::uint32_t set : sets_of(seed)) covered.insert(set);
  }
  return covered;
}

class Coverage::Greedy {
 public:
  Greedy(const Coverage& coverage, Node anchor, const std::vector<bool>& is_protected)
      : coverage_(coverage), covered_(coverage.set_count_) {
    if (anchor != kNoNode) take(anchor, coverage.gain(anchor, covered_));
    for (Node node = 0; node < coverage.arcs_.nodes(); ++node) {
      const std::size_t sets = coverage.sets_of(node).size();
      if ((sets == 0 && coverage.copies_ == 0) || is_protected[node] || node == anchor) continue;
      heap_.push_back({sets, coverage.arcs_.out().degree(node), node,
                       coverage.copies_ == 0 ? 0 : kNeverCounted});
    }
    recount_all();
  }

  /// Also bounds the worth of any `count` seeds. Returns false if nothing is left to gain.
  bool take_best(std::size_t count) {
    const Entry best = pop_best();
    bound = std::min(bound, worth_ + count * best.gain);
    if (best.gain > 0) take(best.node, best.gain);
    return best.gain > 0;
  }

  void tighten_bound(std::size_t count) {
    std::vector<Entry> top;
    while (top.size() < count && !heap_.empty()) top.push_back(pop_best());
    std::uint64_t sum = worth_;
    for (const Entry& entry : top) {
      sum += entry.gain;
      if (entry.gain > 0) push(entry);
    }
    bound = std::min(bound, sum);
  }

  std::vector<Node> seeds;
  std::uint64_t bound = std::numeric_limits<std::uint64_t>::max();

 private:
  static constexpr std::size_t kNeverCounted = std::numeric_limits<std::size_t>::max();

  struct Entry {
    std::uint64_t gain;
    /// Breaks ties, which are many while samples are few.
    NodeCount degree;
    Node node;
    /// How many seeds there were when the gain was counted.
    std::size_t counted_at;

    bool operator<(const Entry& other) const {
      return std::tie(gain, degree, other.node) < std::tie(other.gain, other.degree, node);
    }
  };

  void push(const Entry& entry) {
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end());
  }

  void recount(Entry& entry) const {
    if (std::exchange(entry.counted_at, seeds.size()) != seeds.size())
      entry.gain = coverage_.gain(entry.node, covered_);
  }

  void recount_all() {
    parallel_each(coverage_.threads_, heap_.size(), [&](std::size_t at) { recount(heap_[at]); });
    std::erase_if(heap_, [](const Entry& entry) { return entry.gain == 0; });
    std::make_heap(heap_.begin(), heap_.end());
  }

  Entry pop_best() {
    // Once one entry in this many has proved stale, a pass over all is cheaper than the heap.
    constexpr std::size_t kStaleOneIn = 16;
    for (std::size_t stale = 0; !heap_.empty(); ++stale) {
      if (stale * kStaleOneIn > heap_.size()) recount_all();
      if (heap_.empty()) break;
      std::pop_heap(heap_.begin(), heap_.end());
      Entry top = heap_.back();
      heap_.pop_back();
      if (top.counted_at == seeds.size()) return top;
      recount(top);
      if (top.gain > 0) push(top);
    }
    return {0, 0, kNoNode, 0};
  }

  void take(Node node, std::uint64_t gain) {
    seeds.push_back(node);
    worth_ += gain;
    for (const std::uint32_t set : coverage_.sets_of(node)) covered_.insert(set);
  }

  const Coverage& coverage_;
  Bitset covered_;
  std::vector<Entry> heap_;
  std::uint64_t worth_ = 0;
};

Cover Coverage::best_seeds(std::span<const Node> spares, Node anchor,
                           const std::vector<bool>& is_protected, bool tightens_bound) const {
  // The bound changes slowly.
  constexpr std::size_t kLooks = 6;
  const std::size_t count = spares.size();
  Greedy greedy(*this, anchor, is_protected);
  do {
    if (tightens_bound && (count - greedy.seeds.size()) % (count / kLooks + 1) == 0)
      greedy.tighten_bound(count);
  } while (greedy.seeds.size() < count && greedy.take_best(count));

  Bitset taken(arcs_.nodes());
  for (const Node seed : greedy.seeds) taken.insert(seed);
  for (const Node spare : spares) {
    if (greedy.seeds.size() < count && taken.insert(spare)) greedy.seeds.push_back(spare);
  }
  return {std::move(greedy.seeds), greedy.bound};
}

std::uint64_t Coverage::worth(std::span<const Node> seeds) const {
  Bitset covered(set_count_);
  std::uint64_t sum = 0;
  for (const Node seed : seeds) {
    sum += gain(seed, covered);
    for (const std::uint32_t set : sets_of(seed)) covered.insert(set);
  }
  return sum;
}

bool Coverage::swap_for_best(std::vector<Node>& seeds, std::size_t place,
                             std::vector<bool> is_barred) const {
  for (const Node seed : seeds) is_barred[seed] = true;
  const Node old = seeds[place];
  std::vector<Node> others = seeds;
  std::erase(others, old);
  const Bitset covered = covered_by(others);
  std::uint64_t most = gain(old, covered);
  for (Node node = 0; node < arcs_.nodes(); ++node) {
    const std::uint64_t its_gain = is_barred[node] ? 0 : gain(node, covered);
    if (its_gain > most) seeds[place] = node;
    most = std::max(most, its_gain);
  }
  return seeds[place] != old;
}

void Coverage::polish(std::vector<Node>& seeds, const std::vector<bool>& is_protected,
                      std::size_t most_work) const {
  const std::size_t count = seeds.size();
  std::size_t swaps_left = most_work / (sets_.size() + arcs_.nodes());
  if (count == 1 || swaps_left < 2 * count) return;
  const auto climb = [&](std::vector<Node>& trial, std::size_t place) {
    for (std::size_t calm = 0; calm < count && swaps_left > 0; --swaps_left, ++place)
      calm = swap_for_best(trial, place % count, is_protected) ? 1 : calm + 1;
  };
  climb(seeds, 0);
  // Where no single swap gains, force each node in, and let the other seeds adapt to it first.
  for (std::size_t turn = 0; turn < count * arcs_.nodes() && swaps_left > 0; ++turn) {
    const auto node = static_cast<Node>(turn % arcs_.nodes());
    if (is_protected[node] || std::ranges::find(seeds, node) != seeds.end()) continue;
    std::vector<Node> trial = seeds;
    const std::size_t place = turn / arcs_.nodes();
    trial[place] = node;
    climb(trial, place + 1);
    if (worth(trial) > worth(seeds)) seeds = trial;
  }
  // The swaps have disturbed the order.
  std::vector<bool> is_left_out(arcs_.nodes(), true);
  for (const Node seed : seeds) is_left_out[seed] = false;
  seeds = best_seeds(seeds, kNoNode, is_left_out, false).seeds;
}

Rise Coverage::rise(std::span<const Node> newer, std::span<const Node> older,
                    const Samples& earlier) const {
  struct Tally {
    double worth = 0;
    /// Of the sets that `other` does not meet.
    double squares = 0;
  };
  const auto tally = [&](std::span<const Node> seeds, const Bitset& other) {
    Tally sums;
    Bitset covered(set_count_);
    for (const Node seed : seeds) {
      const auto all = sets_of(seed);
      const std::span fresh(std::ranges::lower_bound(all, earlier.sets), all.end());
      if (copies_ > 0) sums.worth += static_cast<double>(copies_ - earlier.count - fresh.size());
      for (const std::uint32_t set : fresh) {
        const auto worth = static_cast<double>(covered.insert(set) ? weight(set) : 0);
        sums.worth += worth;
        sums.squares += other.contains(set) ? 0 : worth * worth;
      }
    }
    return sums;
  };
  const Bitset by_older = covered_by(older);
  const Tally now = tally(newer, by_older);
  const Tally before = tally(older, covered_by(newer));
  const double first = newer.size() > 1 ? tally(newer.first(1), by_older).worth : 0;
  // A few sets more, so that a handful of samples cannot agree by luck.
  constexpr double kUnseenSets = 4;
  return {now.worth, now.worth - first, now.worth - before.worth,
          std::sqrt(now.squares + before.squares + kUnseenSets)};
}

}  // namespace optiperc

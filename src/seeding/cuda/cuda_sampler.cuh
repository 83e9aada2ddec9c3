#pragma once

// The host's side of sampling cascades: as many sets at once as the queue holds, and half as many
// again whenever it overflows.

#include <optional>
#include <vector>

#include "gpu/cuda/device_graph.cuh"
#include "optiperc/error.hpp"
#include "seeding/cascades/sample_engine.hpp"
#include "seeding/copies.cuh"
#include "seeding/reverse_sets.cuh"

namespace optiperc::gpu {

class CudaSampler final : public SampleEngine {
 public:
  CudaSampler(const Graph& /*graph*/, const ReverseTable& table, const GpuSettings& settings,
              const Monitor& monitor)
      : session_(settings, monitor), graph_(table.view()) {
    // Room for one set of all nodes is a must. More only lets more sets run together.
    constexpr std::size_t kMostRooms = 16;
    constexpr std::size_t kMostVisits = std::size_t{1} << 25;
    constexpr std::size_t kBytesPerVisit =
        sizeof(SetVisit) + 2 * sizeof(kNoPair) + 4 * sizeof(Node);
    const std::span<const Node> tails = table.arcs.in().ends;
    graph_.rows = copy_of<InRow>(table.rows);
    graph_.tails = copy_of(tails);
    graph_.chances = copy_of<Chance>(table.chances);
    const std::size_t room = graph_.nodes + tails.size() / kDrawsPerVisit + kLanes;
    const std::size_t capacity =
        room * session_.memory().take_scratch(room * kBytesPerVisit,
                                              static_cast<std::uint32_t>(std::clamp<std::size_t>(
                                                  kMostVisits / room, 1, kMostRooms)));
    sets_.capacity = static_cast<std::uint32_t>(capacity);
    sets_.queue = session_.allocate<SetVisit>(capacity);
    sets_.pairs = session_.allocate<unsigned long long>(2 * capacity);
    sets_.state = session_.allocate<QueueState>(1);
    sets_.sizes = session_.allocate<std::uint32_t>(capacity);
    sets_.is_anchored = session_.allocate<std::uint32_t>(capacity);
    offsets_ = session_.allocate<std::uint32_t>(capacity);
    members_ = session_.allocate<Node>(capacity);
  }

  std::vector<NodeSets> reverse_sets(const SampleRange& range, Node anchor,
                                     double usual_size) override {
    sets_.range = range;
    sets_.anchor = anchor;
    std::vector<NodeSets> slices;
    std::uint32_t most = 1 + static_cast<std::uint32_t>(sets_.capacity / (2 * usual_size + 2));
    for (sets_.first_sample = 0; sets_.first_sample < range.count;) {
      const std::uint32_t count = std::min(most, range.count - sets_.first_sample);
      if (const QueueState state = grow(count); state.has_overflowed == 0) {
        slices.push_back(gather(count, state.length));
        sets_.first_sample += count;
      } else {
        ++session_.counts().overflows;
        if (count == 1) throw Error("a sample overflowed its table on the GPU");
        most = count / 2;
      }
    }
    return slices;
  }

  std::vector<NodeSets> components(const SampleRange& range, const EdgeTable& table) override {
    if (!edges_) {
      EdgeView view = table.view();
      view.edges = copy_of<Edge>(table.edges);
      view.shares = copy_of<Chance>(table.shares);
      edges_ = view;
    }
    const EdgeView edges = *edges_;
    std::vector<NodeSets> copies;
    std::vector<Node> parents(graph_.nodes);
    std::vector<std::uint32_t> scratch;
    const auto queue_copy = [&](std::uint32_t sample) {
      session_.launch(clear_forest, session_.threads_for(graph_.nodes), members_, graph_.nodes);
      for_each_slice(edges.runs(), session_.settings().arcs_per_launch / EdgeView::kRun,
                     [&](Slice runs) {
                       session_.launch(join_open_edges, session_.threads_for(runs.end - runs.begin),
                                       edges, range.key(sample), runs, members_);
                     });
    };
    for (std::uint32_t sample = 0; sample < range.count; ++sample) {
      if (sample == 0) queue_copy(sample);
      session_.download(parents.data(), members_, parents.size());
      session_.wait();
      // The card joins the next copy while the host sorts this one.
      if (sample + 1 < range.count) queue_copy(sample + 1);
      copies.push_back(sets_of_forest(parents, scratch));
    }
    return copies;
  }

 private:
  /// Null for no items.
  template <class Item>
  const Item* copy_of(std::span<const Item> items) {
    if (items.empty()) return nullptr;
    session_.memory().take(items.size_bytes());
    Item* copy = session_.allocate<Item>(items.size());
    session_.upload(copy, items.data(), items.size());
    return copy;
  }

  QueueState grow(std::uint32_t count) {
    // A search is tens of waves deep, and an idle wave costs less than a wait.
    constexpr int kWavesPerWait = 8;
    const std::uint32_t most = std::max(1U, session_.settings().arcs_per_launch / kDrawsPerVisit);
    session_.fill(sets_.pairs, 2 * std::size_t{sets_.capacity}, 0xff);
    session_.fill(sets_.state, 1);
    session_.fill(sets_.sizes, count);
    session_.fill(sets_.is_anchored, count);
    session_.launch(plant_roots, session_.threads_for(count), graph_, sets_, count);
    QueueState state{{0, 0}, count, 0};
    while (state.has_overflowed == 0 && state.wave.end < state.length) {
      // The waves may grow before the host looks again.
      const std::size_t width = std::min<std::size_t>(most, 2 * (state.length - state.wave.end));
      for (int wave = 0; wave < kWavesPerWait; ++wave) {
        session_.launch(open_wave, {1, kLanes}, sets_.state, most);
        session_.launch(grow_sets, session_.threads_for(width), graph_, sets_);
      }
      state = session_.read(sets_.state);
    }
    return state;
  }

  NodeSets gather(std::uint32_t count, std::uint32_t length) {
    std::vector<std::uint32_t> sizes(count);
    std::vector<std::uint32_t> is_anchored(count);
    session_.download(sizes.data(), sets_.sizes, count);
    session_.download(is_anchored.data(), sets_.is_anchored, count);
    session_.wait();
    // The sets that met the anchor come last, so that the card's part has no gaps.
    NodeSets found;
    std::vector<std::uint32_t> starts(count);
    for (std::uint32_t set = 0; set < count; ++set) {
      starts[set] = found.offsets.back();
      if (is_anchored[set] == 0) found.offsets.push_back(starts[set] + sizes[set]);
    }
    const std::uint32_t on_card = found.offsets.back();
    while (found.size() < count) found.offsets.push_back(found.offsets.back() + 1);
    found.members.assign(found.offsets.back(), sets_.anchor);
    if (on_card == 0) return found;
    session_.upload(offsets_, starts.data(), count);
    session_.launch(gather_sets, session_.threads_for(length), sets_, length, offsets_, members_);
    session_.download(found.members.data(), members_, on_card);
    session_.wait();
    return found;
  }

  Session session_;
  ReverseView graph_;
  SetsView sets_{};
  std::uint32_t* offsets_ = nullptr;
  /// Also a copy's forest.
  Node* members_ = nullptr;
  std::optional<EdgeView> edges_;
};

}  // namespace optiperc::gpu

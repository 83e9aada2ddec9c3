// The host's side of a round. `ranked` lists the nodes by a bound on their rank, best first. Its
// head is brought up to date and sorted each round; its tail keeps older, lasting bounds.

#include <algorithm>
#include <vector>

#include "gpu/cuda/primitives.hpp"
#include "gpu/gpu.hpp"
#include "influence/block_balls.cuh"
#include "influence/bounds.cuh"
#include "influence/components.cuh"
#include "influence/cuda/workspace.hpp"
#include "influence/removal.cuh"
#include "influence/top_k.cuh"
#include "influence/warp_balls.cuh"
#include "support/monitoring.hpp"

namespace optiperc::gpu {

class CudaBackend final : public InfluenceBackend {
 public:
  CudaBackend(const Graph& graph, std::uint32_t radius, const GpuSettings& settings,
              const Monitor& monitor)
      : settings_(settings),
        counts_(settings.counts != nullptr ? *settings.counts : unreported_),
        radius_(radius),
        monitor_(monitor),
        device_(use_device(settings.device)),
        memory_(graph, device_),
        counters_(1),
        graph_{graph.node_count(), memory_.firsts.get(), memory_.degrees.get(),
               memory_.lists.get()},
        bounds_{memory_.lasting_bounds.get(), memory_.passing_bounds.get()},
        refresh_every_(graph.node_count() / settings.refreshes + 1) {
    refresh_bounds();
  }

  std::vector<Score> scores() override {
    launch(list_lasting_ranks, threads_for(graph_.nodes), graph_, bounds_, memory_.ranked.get());
    score(0, graph_.nodes);
    std::vector<Candidate> exact(graph_.nodes);
    memory_.exact.download(exact);
    removed_since_refresh_ = refresh_every_;  // `ranked` must be made again
    std::vector<Score> all(graph_.nodes);
    std::ranges::transform(exact, all.begin(), &Candidate::score);
    return all;
  }

  std::span<const Candidate> select(NodeCount batch) override {
    if (removed_since_refresh_ >= refresh_every_) refresh_bounds();
    batch = std::min(batch, listed_);
    // A few more than the batch, so that one stale bound does not drag the threshold down.
    const std::uint32_t scored = std::min(batch + batch / 8 + 7, listed_);
    head_ = std::max(head_, scored + std::min(2 * refresh_every_, listed_ - scored));
    update_head_from(0);
    score(0, scored);
    sort(memory_.exact.get(), scored);
    if (scored < listed_) score_contenders(scored, memory_.exact.get() + batch - 1);

    selected_.resize(batch);
    memory_.exact.download(selected_);
    std::erase_if(selected_, [](const Candidate& pick) { return pick.degree == 0; });
    return selected_;
  }

  void remove_selected() override {
    const auto count = static_cast<std::uint32_t>(selected_.size());
    std::size_t edges = 0;
    for (const Candidate& pick : selected_) edges += pick.degree;
    Node* touched = memory_.spare[0].get();
    counters_.zero(1);
    launch(mark_removed, threads_for(count), memory_.exact.get(), count, memory_.marks.get());
    launch(list_touched, threads_for(std::size_t{count} * kLanes), graph_, memory_.exact.get(),
           count, ++round_, memory_.marks.get(), touched, counters_.get());
    launch(compact_lists, threads_for(edges * kLanes), graph_, bounds_, memory_.marks.get(),
           touched, counters_.get());
    // Waiting here books the time to this phase.
    check(cudaDeviceSynchronize(), "removing a batch");
    removed_since_refresh_ += count;
  }

  bool has_component_above(NodeCount size) override {
    label_components();
    memory_.spare[1].zero(graph_.nodes);
    return counted(measure_components, threads_for(graph_.nodes), graph_.nodes,
                   memory_.spare[0].get(), memory_.spare[1].get())
               .largest > size;
  }

  std::vector<Node> component_labels() override {
    label_components();
    std::vector<Node> labels(graph_.nodes);
    memory_.spare[0].download(labels);
    return labels;
  }

 private:
  /// Longer walks outnumber the nodes that they reach by too much to prune anything.
  static constexpr std::uint32_t kLongestWalk = 8;

  /// Enough blocks to fill the device a few times; the kernels loop over the rest.
  [[nodiscard]] Shape threads_for(std::size_t items, std::uint32_t threads = 128) const {
    const std::size_t most = std::size_t{device_.multiprocessors} * 32;
    return {static_cast<std::uint32_t>(std::min((items + threads - 1) / threads, most)), threads};
  }

  Counters read_counters() const {
    Counters read{};
    counters_.download({&read, 1});
    throw_if_cancelled(monitor_);
    return read;
  }

  /// Runs a kernel whose last parameter is the counters, from zero.
  template <class Kernel, class... Arguments>
  Counters counted(Kernel kernel, const Shape& shape, const Arguments&... arguments) {
    counters_.zero(1);
    launch(kernel, shape, arguments..., counters_.get());
    return read_counters();
  }

  void sort(Candidate* list, std::uint32_t count) {
    if (count < 2) return;
    check(sort_best_first(memory_.library_scratch.get(), memory_.library_bytes, list, count),
          "sorting");
  }

  void refresh_bounds() {
    const Shape shape = threads_for(graph_.nodes);
    if (radius_ <= kLongestWalk) {
      launch(start_walks, shape, graph_, memory_.spare[0].get());
      for (std::uint32_t length = 1; length <= radius_; ++length) {
        launch(lengthen_walks, shape, graph_, length, memory_.spare[1 - length % 2].get(),
               memory_.spare[length % 2].get());
      }
      launch(lower_bounds_to, shape, graph_.nodes, memory_.spare[radius_ % 2].get(),
             bounds_.lasting);
    }
    launch(list_lasting_ranks, shape, graph_, bounds_, memory_.exact.get());
    check(copy_if_linked(memory_.library_scratch.get(), memory_.library_bytes, memory_.exact.get(),
                         memory_.ranked.get(), &counters_.get()->linked, graph_.nodes),
          "compacting");
    listed_ = read_counters().linked;
    sort(memory_.ranked.get(), listed_);
    head_ = 0;
    removed_since_refresh_ = 0;
  }

  void update_head_from(std::uint32_t first) {
    Candidate* part = memory_.ranked.get() + first;
    launch(update_ranks, threads_for(head_ - first), graph_, bounds_, part, head_ - first);
    sort(part, head_ - first);
  }

  /// Scores `count` nodes of `ranked` from `first`, into the same places of `exact`.
  void score(std::uint32_t first, std::uint32_t count) {
    const WarpTable table{settings_.table_slots, settings_.queue_length};
    for (std::uint32_t done = 0; done < count;) {
      const std::uint32_t part = std::min(count - done, settings_.sources_per_launch);
      const BallJobs jobs{memory_.ranked.get() + first + done, memory_.exact.get() + first + done,
                          bounds_, memory_.spare[0].get(), radius_};
      Shape shape = threads_for(std::size_t{part} * kLanes, settings_.warp_kernel_threads);
      shape.shared_bytes =
          sizeof(Node) * (table.slots + table.queue_length) * (shape.threads / kLanes);
      score_overflowed(jobs,
                       counted(search_balls_by_warp, shape, graph_, jobs, part, table).overflowed);
      done += part;
    }
    counts_.searches += count;
  }

  void score_overflowed(const BallJobs& jobs, std::uint32_t count) {
    const BlockScratch scratch{memory_.seen.get(), memory_.seen_words, memory_.queues.get()};
    const std::uint32_t threads = settings_.block_kernel_threads;
    const std::uint32_t per_launch = 4 * memory_.scratch_blocks;
    for (std::uint32_t begin = 0; begin < count; begin += per_launch) {
      const Shape shape{std::min(count - begin, memory_.scratch_blocks), threads,
                        sizeof(Node) * BlockSearch::shared_words_for(threads)};
      launch(search_balls_by_block, shape, graph_, jobs, begin, std::min(count, begin + per_launch),
             scratch);
      check(cudaDeviceSynchronize(), "searching large balls");
      throw_if_cancelled(monitor_);
    }
    counts_.overflows += count;
  }

  /// The second pass: adds to `exact` every other node whose bound beats the threshold.
  void score_contenders(std::uint32_t scored, const Candidate* threshold) {
    const auto count = [&] {
      return counted(count_contenders, Shape{1, kLanes}, memory_.ranked.get(), scored, head_,
                     listed_, threshold);
    };
    Counters above = count();
    if (above.above_in_tail > 0) {
      head_ += above.above_in_tail;
      update_head_from(scored);
      above = count();
    }
    if (above.above_in_head == 0) return;
    score(scored, above.above_in_head);
    sort(memory_.exact.get(), scored + above.above_in_head);
  }

  void label_components() {
    Node* labels = memory_.spare[0].get();
    const Shape shape = threads_for(graph_.nodes);
    fill_ascending(labels, graph_.nodes);
    while (counted(hook_labels, shape, graph_, labels).changed != 0) {
      do {
        ++counts_.component_sweeps;
      } while (counted(jump_labels, shape, graph_.nodes, labels).changed != 0);
    }
  }

  GpuSettings settings_;
  GpuCounts unreported_;
  GpuCounts& counts_;
  std::uint32_t radius_;
  const Monitor& monitor_;
  Device device_;
  Workspace memory_;
  DeviceArray<Counters> counters_;
  GraphView graph_;
  BoundsView bounds_;

  std::uint32_t refresh_every_;
  std::uint32_t removed_since_refresh_ = 0;
  std::uint32_t listed_ = 0;
  std::uint32_t head_ = 0;
  std::uint32_t round_ = 0;
  std::vector<Candidate> selected_;
};

std::unique_ptr<InfluenceBackend> make_backend(const Graph& graph, std::uint32_t radius,
                                               const GpuSettings& settings,
                                               const Monitor& monitor) {
  return std::make_unique<CudaBackend>(graph, radius, settings, monitor);
}

}  // namespace optiperc::gpu

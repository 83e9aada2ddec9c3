#include "ranking/path_lanes.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "ranking/source_engines.hpp"
#include "support/vectors.hpp"

namespace optiperc {
namespace {

/// An arc costs about this many times more with all lanes than for one source.
constexpr std::size_t kLanesCost = 3;
/// Each level multiplies a count by less than 2^31, so this many cannot overflow it.
constexpr std::size_t kSafeLevels = 30;

}  // namespace

/// Returns the nodes that the level's sources arrive at, new or not.
std::span<const Node> PathLanes::push_level(const Graph& graph, std::size_t depth) {
  // After a wide level it is quicker to look at every node than to keep a queue.
  const bool is_wide = level(depth).size() > graph.node_count() / 16;
  Marks* marks = marks_.data();
  Node* end = reached_.data();
  for (const Arrival arrival : level(depth)) {
    for (const Node other : graph.neighbours(arrival.node)) {
      if (!is_wide) {
        *end = other;
        end += static_cast<std::size_t>(marks[other].arriving == 0);
      }
      marks[other].arriving |= arrival.lanes;
    }
  }
  for (Node node = 0; is_wide && node < graph.node_count(); ++node) {
    *end = node;
    marks[node].arriving &= static_cast<Lanes>(~marks[node].seen);
    end += static_cast<std::size_t>(marks[node].arriving != 0);
  }
  return {reached_.data(), end};
}

/// False if too few sources share each arrival.
bool PathLanes::list_levels(const Graph& graph, std::span<const Node> sources) {
  marks_.assign(graph.node_count(), {0, 0});
  reached_.resize(graph.node_count() + 1);
  arrivals_.clear();
  for (const Node source : sources) {
    marks_[source].seen = static_cast<Lanes>(1U << arrivals_.size());
    arrivals_.push_back({source, marks_[source].seen});
  }
  starts_ = {0, arrivals_.size()};
  std::size_t pairs = 0;
  const std::size_t most_arrivals = kLanes * graph.node_count() / kLanesCost;
  for (std::size_t depth = 0; !level(depth).empty() && arrivals_.size() <= most_arrivals; ++depth) {
    for (const Node node : push_level(graph, depth)) {
      Marks& marks = marks_[node];
      const auto fresh = static_cast<Lanes>(std::exchange(marks.arriving, 0) & ~marks.seen);
      marks.seen |= fresh;
      pairs += static_cast<std::size_t>(std::popcount(fresh));
      if (fresh != 0) arrivals_.push_back({node, fresh});
    }
    starts_.push_back(arrivals_.size());
  }
  return kLanesCost * arrivals_.size() <= pairs;
}

/// Then calls `settle(place, lanes, sums)` for each arrival.
template <bool IsBackwards, class Settle>
void PathLanes::sum_neighbours(const Graph& graph, std::size_t depth,
                               const LargeVector<double>& values, const Settle& settle) {
  with_vectors([&, from = values.data()](auto bytes) {
    using Sums = Pack<double, kLanes, bytes>;
    double* to = level_sums_.data();
    const std::span<const Arrival> arrivals = level(depth);
    for (std::size_t index = 0; index < arrivals.size(); ++index, to += kLanes) {
      prefetch(graph.neighbours(arrivals[std::min(index + 4, arrivals.size() - 1)].node).data());
      const std::span<const Node> list = graph.neighbours(arrivals[index].node);
      Sums sums{};
      for (std::size_t edge = 0; edge < list.size(); ++edge) {
        sums = sums + Sums::load(from + list[IsBackwards ? list.size() - 1 - edge : edge] * kLanes);
      }
      sums.store(to);
    }
    const double* held = level_sums_.data();
    for (const Arrival arrival : arrivals) {
      settle(arrival.node * kLanes, arrival.lanes, Sums::load(held));
      held += kLanes;
    }
  });
}

void PathLanes::count_paths(const Graph& graph) {
  for (std::size_t lane = 0; lane < level(0).size(); ++lane)
    paths_[level(0)[lane].node * kLanes + lane] = 1;
  for (std::size_t depth = 1; depth + 1 < starts_.size(); ++depth) {
    sum_neighbours<false>(
        graph, depth, paths_,
        [paths = paths_.data()]<class Sums>(std::size_t place, Lanes lanes, const Sums& sums) {
          Sums::load(paths + place).taking(lanes, sums).store(paths + place);
        });
  }
}

void PathLanes::pass_credit(const Graph& graph) {
  for (std::size_t depth = starts_.size() - 2; depth > 0; --depth) {
    sum_neighbours<true>(graph, depth, credits_,
                         [paths = paths_.data(), credits = credits_.data()]<class Sums>(
                             std::size_t place, Lanes lanes, const Sums& below) {
                           const Sums counts = Sums::load(paths + place);
                           Sums::load(credits + place)
                               .taking(lanes, below + counts.inverse())
                               .store(credits + place);
                           counts.taking(lanes, counts * below).store(paths + place);
                         });
  }
  for (std::size_t lane = 0; lane < level(0).size(); ++lane)
    paths_[level(0)[lane].node * kLanes + lane] = 0;
}

bool PathLanes::add_dependencies(const Graph& graph, std::span<const Node> sources,
                                 std::vector<double>& sums) {
  bool pays = false;
  with_vectors([&](auto /*bytes*/) { pays = list_levels(graph, sources); });
  if (!pays) return false;
  paths_.resize(graph.node_count() * kLanes, 0);
  credits_.resize(paths_.size(), 0);
  level_sums_.resize(paths_.size());
  count_paths(graph);
  const bool fits =
      starts_.size() < kSafeLevels || std::ranges::max(paths_) < DependencyEngine::kMostPaths;
  if (fits) pass_credit(graph);
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (marks_[node].seen == 0) continue;
    double sum = sums[node];
    for (std::size_t lane = 0; lane < kLanes; ++lane) sum += paths_[node * kLanes + lane];
    if (fits) sums[node] = sum;
    std::fill_n(&paths_[node * kLanes], kLanes, 0);
    std::fill_n(&credits_[node * kLanes], kLanes, 0);
  }
  return fits;
}

}  // namespace optiperc

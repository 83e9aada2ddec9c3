#pragma once

// Brandes' algorithm from 16 sources at once, a vector lane for each. One search with a bit for
// each source lists the levels (Then et al. 2014). A node then adds up its neighbours' whole
// vectors with no test: in a lane where it is new, only the level next to it has been written, and
// the rest is 0. So each lane gets PathCounter's sums, to the bit.

#include <cstdint>
#include <span>
#include <vector>

#include "optiperc/graph.hpp"
#include "support/memory.hpp"

namespace optiperc {

class PathLanes {
 public:
  static constexpr std::size_t kLanes = 16;
  static constexpr std::size_t kBytesPerNode = 3 * kLanes * sizeof(double) + 64;

  /// Adds each node's dependency on each source in turn. False, with nothing added, if the counts
  /// overflow, or if the sources reach most nodes at such different depths that it would not pay.
  bool add_dependencies(const Graph& graph, std::span<const Node> sources,
                        std::vector<double>& sums);

 private:
  using Lanes = std::uint16_t;
  struct Arrival {
    Node node;
    Lanes lanes;
  };
  struct Marks {
    Lanes seen;
    Lanes arriving;
  };

  [[nodiscard]] std::span<const Arrival> level(std::size_t depth) const {
    return {arrivals_.data() + starts_[depth], arrivals_.data() + starts_[depth + 1]};
  }
  bool list_levels(const Graph& graph, std::span<const Node> sources);
  std::span<const Node> push_level(const Graph& graph, std::size_t depth);
  template <bool IsBackwards, class Settle>
  void sum_neighbours(const Graph& graph, std::size_t depth, const LargeVector<double>& values,
                      const Settle& settle);
  void count_paths(const Graph& graph);
  void pass_credit(const Graph& graph);

  LargeVector<Marks> marks_;
  LargeVector<Node> reached_;
  std::vector<Arrival> arrivals_;
  std::vector<std::size_t> starts_;
  /// For each node and lane; all 0 between calls. On the way back, paths become dependencies.
  LargeVector<double> paths_;
  LargeVector<double> credits_;
  /// One level's sums, held back until all of it has been read.
  LargeVector<double> level_sums_;
};

}  // namespace optiperc

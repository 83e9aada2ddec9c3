#pragma once

// What a backend does for cascades: it draws sets of nodes such that seeds are worth the sets that
// they meet. Every engine draws the same sets, though it may list and group them differently.

#include <memory>
#include <span>
#include <vector>

#include "graph/limits.hpp"
#include "optiperc/monitor.hpp"
#include "seeding/cascades/cascade_model.hpp"

namespace optiperc {

struct NodeSets {
  /// One more than there are sets.
  std::vector<std::uint32_t> offsets{0};
  std::vector<Node> members{};

  [[nodiscard]] std::size_t size() const { return offsets.size() - 1; }
  [[nodiscard]] std::span<const Node> operator[](std::size_t set) const {
    return std::span(members).subspan(offsets[set], offsets[set + 1] - offsets[set]);
  }
};

class SampleEngine {
 public:
  virtual ~SampleEngine() = default;
  /// For each sample, the nodes whose cascade would reach its root (Borgs et al. 2014). A set that
  /// holds `anchor`, which may be kNoNode, is cut down to that node. `usual_size` is only a hint.
  virtual std::vector<NodeSets> reverse_sets(const SampleRange& range, Node anchor,
                                             double usual_size) = 0;
  /// For each sample, the components of a percolated copy, lone nodes aside. `edges` must be the
  /// same table in every call.
  virtual std::vector<NodeSets> components(const SampleRange& range, const EdgeTable& edges) = 0;
};

/// The table and the monitor must outlive the engine.
std::unique_ptr<SampleEngine> open_cpu_sampler(const ReverseTable& table, unsigned threads,
                                               const Monitor& monitor);
/// One sample and one node at a time.
std::unique_ptr<SampleEngine> open_reference_sampler(const ReverseTable& table,
                                                     const Monitor& monitor);

/// The nodes that a search for one sample finds, up to and with `anchor`.
std::vector<Node> search_backwards(const ReverseView& view, const SampleRange& range,
                                   std::uint32_t sample, Node anchor);

/// The trees of more than one node. No node's parent is above it, and a root is its own. Both
/// `parents` and `scratch` are overwritten.
NodeSets sets_of_forest(std::span<Node> parents, std::vector<std::uint32_t>& scratch);

}  // namespace optiperc

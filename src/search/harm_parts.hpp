#pragma once

// The state that `anneal_harm` changes. As in parts.hpp, each present node is in a part that may
// have come apart unseen, so the parts' harm is never below the components'. Each node also knows
// the neighbours that have no other, which are most of what its removal would cut off.

#include <vector>

#include "search/parts.hpp"
#include "search/splitter.hpp"

namespace optiperc {

class HarmParts {
 public:
  struct Site {
    PartId part = 0;
    NodeCount weight = 0;
    Cost cost = 0;
    NodeCount present_neighbours = 0;
    /// Of those neighbours' numbers, and so the neighbour itself if there is one.
    Node neighbours_xor = 0;
    NodeCount hanging_weight = 0;
    Harm hanging_harm = 0;
  };

  HarmParts(const Problem& problem, HarmScale scale, std::span<const Node> removed);

  [[nodiscard]] bool is_removed(Node node) const { return splitter_.is_removed(node); }
  [[nodiscard]] const Site& site(Node node) const { return sites_[node]; }
  [[nodiscard]] NodeCount weight(PartId part) const { return parts_[part].weight; }
  [[nodiscard]] Harm harm() const { return harm_; }
  [[nodiscard]] std::uint64_t cost() const { return cost_; }
  [[nodiscard]] const std::vector<Node>& removed() const { return removed_; }
  Splitter& splitter() { return splitter_; }

  PartId part_of(Node node) {
    PartId& part = sites_[node].part;
    while (parts_[part].parent != part)
      part = parts_[part].parent = parts_[parts_[part].parent].parent;
    return part;
  }
  /// Scratch space for the caller.
  std::uint32_t& mark(PartId part) { return parts_[part].mark; }

  PartId add_part();
  void merge(PartId part, PartId into);
  void evict(Node node);
  /// The caller must merge or evict the neighbours that are in other parts.
  void restore(Node node, PartId part);
  /// Makes a part of a component that the splitter has just scanned.
  void set_apart(std::span<const Splitter::Visit> component);

  /// Makes the parts the true components, and shows each to `visit` as the splitter scans it.
  template <class Visitor>
  void recount(Visitor visit) {
    parts_.clear();
    harm_ = 0;
    splitter_.begin_pass();
    for (Node node = 0; node < sites_.size(); ++node) {
      if (!splitter_.is_new(node)) continue;
      const auto component = splitter_.scan(node);
      const PartId part = add_part();
      for (const Splitter::Visit& member : component) sites_[member.node].part = part;
      reweigh(part, splitter_.weight());
      visit(component);
    }
  }

  /// Notes the removed nodes as they are now, in time that grows with the changes since last.
  void save();
  [[nodiscard]] std::vector<Node> saved() const;

  std::uint64_t take_work() { return std::exchange(work_, 0) + splitter_.take_work(); }

 private:
  struct Part {
    PartId parent;
    NodeCount weight;
    std::uint32_t mark;
  };
  struct Record {
    /// In `removed_`.
    std::uint32_t place = 0;
    bool is_saved = false;
    bool has_changed = false;
  };

  void reweigh(PartId part, NodeCount weight) {
    harm_ += scale_(weight) - scale_(std::exchange(parts_[part].weight, weight));
  }
  void hang(const Site& site);
  void unhang(const Site& site);
  void note_change(Node node);
  void list_as_removed(Node node);

  const Graph& graph_;
  HarmScale scale_;
  Splitter splitter_;
  std::vector<Site> sites_;
  std::vector<Part> parts_;
  std::vector<Record> records_;
  std::vector<Node> removed_;
  std::vector<Node> changed_;
  Harm harm_ = 0;
  std::uint64_t cost_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace optiperc

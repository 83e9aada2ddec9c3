#pragma once

#include <cstdint>
#include <optional>
#include <queue>
#include <vector>

#include "optiperc/graph.hpp"

namespace optiperc {

/// Waiting nodes by cost. Those beside one large component form a group whose costs leave that
/// component out, so its growth reorders the groups and not each of their members.
class ReinsertionQueue {
 public:
  using Group = std::uint32_t;
  /// The nodes beside no large component.
  static constexpr Group kLoose = 0;

  struct Cost {
    NodeCount clusters = 0;
    /// The merged component's size, less the group's.
    NodeCount rest = 0;
    Group group = kLoose;
    bool operator==(const Cost&) const = default;
  };
  struct Item {
    std::uint32_t rank;
    Cost cost;
  };

  Group add_group(NodeCount size);
  void grow(Group group, NodeCount size) { groups_[group].size = size; }
  void dissolve(Group group) { groups_[group] = {}; }

  void push(const Item& item);
  std::optional<Item> pop();

 private:
  struct Key {
    /// Clusters above size, to compare both at once.
    std::uint64_t cost;
    std::uint32_t rank;
    Group group;
    bool operator==(const Key&) const = default;
    /// Whether this one goes back later.
    bool operator<(const Key& other) const {
      return cost != other.cost ? cost > other.cost : rank < other.rank;
    }
  };
  struct Members {
    std::priority_queue<Key> keys;
    NodeCount size = 0;
    /// Its one entry in `fronts_` that counts: never later than its best member.
    std::optional<Key> posted;
  };

  void post(Members& members);

  std::vector<Members> groups_{1};
  std::priority_queue<Key> fronts_;
};

}  // namespace optiperc

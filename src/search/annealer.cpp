#include "search/annealer.hpp"

#include <algorithm>
#include <bit>

#include "support/memory.hpp"

namespace optiperc {
namespace {

/// Each present node belongs to a part, and no edge joins two parts. A part may have come apart
/// since the last recount, which only makes it seem heavier than its components are.
class Annealer {
 public:
  Annealer(const Problem& problem, const Cut& start, std::uint64_t seed)
      : graph_(problem.graph),
        limit_(problem.limit),
        sites_(graph_.node_count()),
        is_removed_(graph_.node_count() / 64 + 1, 0),
        naps_(graph_.node_count(), 0),
        usual_cost_(static_cast<double>(start.cost) / static_cast<double>(start.nodes.size())),
        random_(seed) {
    for (Node node = 0; node < sites_.size(); ++node) {
      sites_[node] = {0, graph_.degree(node), problem.weights[node], problem.costs[node]};
    }
    parts_.push_back({0, 0, 0});
    for (const Node node : start.nodes) evict(node);
  }

  std::vector<Node> run(Cooling cooling, const Budget& budget) {
    std::vector<std::uint64_t> best = is_removed_;
    std::uint64_t best_cost = cost_;
    const std::uint64_t recount_work = sites_.size() + 2 * graph_.edge_count();
    std::uint64_t next_recount = 0;
    std::uint64_t next_look = 0;
    while (true) {
      if (work_ >= next_look) {
        const double used = budget.used(work_);
        if (used >= 1) break;
        budget.show_progress(used);
        temperature_ = usual_cost_ * (cooling.first + (cooling.last - cooling.first) * used);
        kick_chance_ = portable_exp(-usual_cost_ / temperature_) / 2;
        shyness_ = cooling.shyness * std::min(1.0, 2 * (1 - used));
        next_look = work_ + static_cast<std::uint64_t>(std::min(budget.work / 256, 1e6));
      }
      if (work_ >= next_recount) {
        recount();
        work_ += recount_work;
        next_recount = work_ + static_cast<std::uint64_t>(cooling.moves_per_recount *
                                                          static_cast<double>(recount_work));
      }
      sweep();
      if (cost_ < best_cost) {
        best = is_removed_;
        best_cost = cost_;
      }
      kick();
    }
    list_removed(best);
    return removed_;
  }

 private:
  static constexpr std::uint32_t kNoPart = 0xffffffff;

  struct Site {
    std::uint32_t part;
    NodeCount present_neighbours;
    NodeCount weight;
    Cost cost;
  };
  struct Part {
    /// Itself, or a part that it has merged with.
    std::uint32_t parent;
    NodeCount weight;
    /// Where in `touches_` it may be.
    std::uint32_t touch;
  };
  /// A part beside the node in hand, and what removing the neighbours in it would cost.
  struct Touch {
    NodeCount weight;
    std::uint32_t part;
    std::uint64_t cost;
  };
  /// Keep one touch and the lightest few.
  struct Move {
    std::size_t anchor;
    std::size_t lightest;
    std::uint64_t kept_cost;
  };

  std::uint32_t new_part(NodeCount weight) {
    const auto part = static_cast<std::uint32_t>(parts_.size());
    parts_.push_back({part, weight, 0});
    return part;
  }

  std::uint32_t part_of(Site& site) {
    while (parts_[site.part].parent != site.part) {
      site.part = parts_[site.part].parent = parts_[parts_[site.part].parent].parent;
    }
    return site.part;
  }

  void list_removed(const std::vector<std::uint64_t>& words) {
    removed_.clear();
    for (std::size_t word = 0; word < words.size(); ++word) {
      for (std::uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
        removed_.push_back(static_cast<Node>(64 * word) +
                           static_cast<Node>(std::countr_zero(bits)));
      }
    }
  }

  /// Makes the parts the true components.
  void recount() {
    parts_.clear();
    for (Node node = 0; node < sites_.size(); ++node) {
      Site& site = sites_[node];
      if (site.part == kNoPart) continue;
      site.part = kNoPart;
      for (const Node lower : graph_.neighbours(node)) {
        if (lower > node) break;
        if (is_removed(lower)) continue;
        std::uint32_t other = part_of(sites_[lower]);
        if (site.part == kNoPart) site.part = other;
        if (other == site.part) continue;
        if (parts_[other].weight > parts_[site.part].weight) std::swap(other, site.part);
        parts_[other].parent = site.part;
        parts_[site.part].weight += parts_[other].weight;
      }
      if (site.part == kNoPart) site.part = new_part(0);
      parts_[site.part].weight += site.weight;
    }
  }

  [[nodiscard]] bool is_removed(Node node) const {
    return (is_removed_[node / 64] >> node % 64 & 1) != 0;
  }

  void evict(Node node) {
    Site& site = sites_[node];
    const std::uint32_t part = part_of(site);
    parts_[part].weight -= site.weight;
    site.part = kNoPart;
    is_removed_[node / 64] ^= std::uint64_t{1} << node % 64;
    naps_[node] = 0;
    cost_ += site.cost;
    work_ += 4 + graph_.degree(node);
    for (const Node neighbour : graph_.neighbours(node)) {
      Site& other = sites_[neighbour];
      if (--other.present_neighbours > 0 || other.part == kNoPart) continue;
      parts_[part_of(other)].weight -= other.weight;
      other.part = new_part(other.weight);
    }
  }

  /// Returns what removing all its neighbours would cost.
  std::uint64_t list_touches(Node node) {
    touches_.clear();
    std::uint64_t total = 0;
    for (const Node neighbour : graph_.neighbours(node)) {
      if (is_removed(neighbour)) continue;
      Site& site = sites_[neighbour];
      Part& part = parts_[part_of(site)];
      if (part.touch >= touches_.size() || touches_[part.touch].part != site.part) {
        part.touch = static_cast<std::uint32_t>(touches_.size());
        touches_.push_back({part.weight, site.part, 0});
      }
      touches_[part.touch].cost += site.cost;
      total += site.cost;
    }
    std::sort(touches_.begin(), touches_.end(), [](const Touch& first, const Touch& second) {
      return (std::uint64_t{first.weight} << 32 | first.part) <
             (std::uint64_t{second.weight} << 32 | second.part);
    });
    work_ += 4 + graph_.degree(node) + 2 * touches_.size();
    return total;
  }

  /// The anchor is past the end if nothing fits.
  Move choose_move(NodeCount room) {
    Move best{touches_.size(), 0, 0};
    double best_appeal = -1;
    std::size_t lightest = 0;
    std::uint64_t light_weight = 0;
    std::uint64_t light_cost = 0;
    for (std::size_t anchor = 0; anchor < touches_.size() && touches_[anchor].weight <= room;
         ++anchor) {
      const Touch& touch = touches_[anchor];
      while (light_weight + touch.weight > room) {
        light_weight -= touches_[--lightest].weight;
        light_cost -= touches_[lightest].cost;
      }
      const double appeal =
          static_cast<double>(light_cost + touch.cost) + temperature_ * thermal_noise(random_);
      if (appeal > best_appeal) {
        best = {anchor, lightest, light_cost + touch.cost};
        best_appeal = appeal;
      }
      if (lightest < anchor) continue;
      ++lightest;
      light_weight += touch.weight;
      light_cost += touch.cost;
    }
    return best;
  }

  void try_restoring(Node node) {
    Site& site = sites_[node];
    if (site.weight > limit_) return;
    const std::uint64_t all_cost = list_touches(node);
    const NodeCount room = limit_ - site.weight;
    const Move move = choose_move(random_.uniform() < shyness_ ? random_.below(room + 1) : room);
    const double rise = static_cast<double>(all_cost - move.kept_cost) - site.cost;
    if (all_cost - move.kept_cost >= kProtected || rise > temperature_ * thermal_noise(random_)) {
      // A node that is far from going back is not asked again for a while.
      const double steps = all_cost - move.kept_cost >= kProtected ? 2 : rise / usual_cost_;
      naps_[node] = static_cast<std::uint8_t>(std::clamp(4 * (steps - 0.75) * steps, 0.0, 100.0));
      return;
    }
    const std::uint32_t home =
        move.anchor < touches_.size() ? touches_[move.anchor].part : new_part(0);
    for (const Touch& touch : std::span(touches_).first(move.lightest)) {
      parts_[touch.part].parent = home;
      parts_[home].weight += touch.weight;
    }
    parts_[home].weight += site.weight;
    site.part = home;
    is_removed_[node / 64] ^= std::uint64_t{1} << node % 64;
    cost_ -= site.cost;
    work_ += 4 + 2 * graph_.degree(node);
    for (const Node neighbour : graph_.neighbours(node)) {
      ++sites_[neighbour].present_neighbours;
      if (!is_removed(neighbour) && part_of(sites_[neighbour]) != home) evict(neighbour);
    }
  }

  void sweep() {
    list_removed(is_removed_);
    removed_count_ = removed_.size();
    work_ += 16 + is_removed_.size() / 2 + removed_.size() / 2;
    std::erase_if(removed_, [&](Node node) { return naps_[node] > 0 && naps_[node]-- > 0; });
    for (std::size_t index = 0; index < removed_.size(); ++index) {
      if (index + 6 < removed_.size()) {
        prefetch(graph_.neighbours(removed_[index + 6]).data());
        for (const Node neighbour : graph_.neighbours(removed_[index + 2]))
          prefetch(&sites_[neighbour]);
      }
      try_restoring(removed_[index]);
    }
  }

  /// Removes a few nodes for nothing, which makes room in full parts.
  void kick() {
    const double expected = kick_chance_ * static_cast<double>(removed_count_ + 4);
    for (auto left = static_cast<std::size_t>(expected + random_.uniform()); left > 0; --left) {
      const Node node = random_.below(graph_.node_count());
      const bool is_affordable =
          sites_[node].cost <= usual_cost_ + temperature_ * thermal_noise(random_);
      if (!is_removed(node) && sites_[node].cost != kProtected && is_affordable) evict(node);
    }
  }

  const Graph& graph_;
  NodeCount limit_;
  LargeVector<Site> sites_;
  LargeVector<Part> parts_;
  std::vector<std::uint64_t> is_removed_;
  /// Sweeps that each removed node still sits out.
  std::vector<std::uint8_t> naps_;
  std::vector<Node> removed_;
  std::vector<Touch> touches_;
  std::size_t removed_count_ = 0;
  std::uint64_t cost_ = 0;
  std::uint64_t work_ = 0;
  double usual_cost_;
  double temperature_ = 0;
  double kick_chance_ = 0;
  double shyness_ = 0;
  Random random_;
};

}  // namespace

Cut anneal(const Problem& problem, const Cut& start, Cooling cooling, const Budget& budget) {
  if (start.nodes.empty() || budget.is_over()) return start;
  return cut_of(problem, Annealer(problem, start, budget.seed).run(cooling, budget));
}

}  // namespace optiperc

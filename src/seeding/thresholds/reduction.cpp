// Reductions that keep the fewest seeds. They are the usual ones for feedback vertex sets, stated
// for any thresholds:
//
// - a node that needs nothing is active, and one that needs more than it can get is a seed;
// - a node that gives nothing can wait until all others are active;
// - a node with one or two links, each enough for it, only passes activity on. It becomes a link,
//   as a neighbour is at least as good a seed.

#include <algorithm>
#include <functional>
#include <numeric>
#include <unordered_map>

#include "graph/limits.hpp"
#include "seeding/thresholds/problem.hpp"

namespace optiperc {
namespace {

class ThresholdReducer {
 public:
  explicit ThresholdReducer(const ThresholdProblem& problem)
      : problem_(problem), sites_(problem.size()), pending_(problem.size()) {
    for (Node node = 0; node < problem.size(); ++node) {
      sites_[node].need = problem.needs[node];
      for (const Link& link : problem.links_of(node)) count_link(node, link, 1);
    }
    std::iota(pending_.rbegin(), pending_.rend(), 0);
  }

  ReducedThresholds run() {
    while (!pending_.empty()) {
      const Node node = pending_.back();
      pending_.pop_back();
      if (!sites_[node].is_gone) try_rules(node);
    }
    std::vector<Node> places(problem_.size(), kNoNode);
    for (Node node = 0; node < problem_.size(); ++node) {
      if (!sites_[node].is_gone && places[node] == kNoNode) collect_piece(node, places);
    }
    return std::move(reduced_);
  }

 private:
  struct Site {
    std::int32_t need = 0;
    std::int32_t links = 0;
    std::int32_t takes = 0;
    std::int32_t gives = 0;
    bool is_gone = false;
  };

  void count_link(Node node, const Link& link, std::int32_t sign) {
    sites_[node].links += sign;
    sites_[node].takes += sign * link.takes;
    sites_[node].gives += sign * link.gives;
  }

  /// The links to nodes that are left, ascending, with parallel ones merged.
  std::vector<Link> live_links(Node node) const {
    std::vector<Link> all(problem_.links_of(node).begin(), problem_.links_of(node).end());
    if (const auto found = added_.find(node); found != added_.end()) {
      for (const auto& [other, link] : found->second) all.push_back(link);
      std::ranges::sort(all, {}, &Link::other);
    }
    std::vector<Link> live;
    for (const Link& link : all) {
      if (sites_[link.other].is_gone) continue;
      if (live.empty() || live.back().other != link.other) live.push_back({link.other, 0, 0});
      live.back().takes += link.takes;
      live.back().gives += link.gives;
    }
    return live;
  }

  void try_rules(Node node) {
    const Site& site = sites_[node];
    if (site.need > site.takes) reduced_.forced.push_back(node);
    if (site.need <= 0 || site.need > site.takes) return remove(node, true);
    if (site.gives == 0) return remove(node, false);
    if (site.links > 2) return;
    const std::vector<Link> links = live_links(node);
    const auto is_enough = [&](const Link& link) { return link.takes >= site.need; };
    const auto can_be_seeded = [&](const Link& link) { return !problem_.is_protected[link.other]; };
    if (!std::ranges::all_of(links, is_enough)) return;
    if (!problem_.is_protected[node] && std::ranges::none_of(links, can_be_seeded)) return;
    remove(node, false);
    if (links.size() < 2) return;
    add_link(links[0].other, {links[1].other, links[0].gives, links[1].gives});
    add_link(links[1].other, {links[0].other, links[1].gives, links[0].gives});
  }

  void remove(Node node, bool is_active) {
    for (const Link& link : live_links(node)) {
      count_link(link.other, {node, link.gives, link.takes}, -1);
      if (is_active) sites_[link.other].need -= link.gives;
      pending_.push_back(link.other);
    }
    sites_[node].is_gone = true;
    added_.erase(node);
  }

  void add_link(Node node, const Link& link) {
    const auto [place, is_new] = added_[node].try_emplace(link.other, Link{link.other, 0, 0});
    place->second.takes += link.takes;
    place->second.gives += link.gives;
    count_link(node, link, 1);
    if (!is_new ||
        std::ranges::binary_search(problem_.links_of(node), link.other, {}, &Link::other))
      --sites_[node].links;
  }

  /// Numbers the nodes as a search finds them, which keeps neighbours close in memory.
  void collect_piece(Node start, std::vector<Node>& places) {
    ThresholdPiece piece{.problem = {.is_decycling = problem_.is_decycling}, .originals = {start}};
    places[start] = 0;
    for (std::size_t next = 0; next < piece.originals.size(); ++next) {
      const Node node = piece.originals[next];
      for (const Link& link : live_links(node)) {
        if (places[link.other] == kNoNode) {
          places[link.other] = static_cast<Node>(piece.originals.size());
          piece.originals.push_back(link.other);
        }
        piece.problem.links.push_back({places[link.other], std::min(link.takes, sites_[node].need),
                                       std::min(link.gives, sites_[link.other].need)});
      }
      piece.problem.finish_node(sites_[node].need, problem_.is_protected[node]);
    }
    reduced_.pieces.push_back(std::move(piece));
  }

  const ThresholdProblem& problem_;
  std::vector<Site> sites_;
  /// The links that stand for removed nodes.
  std::unordered_map<Node, std::unordered_map<Node, Link>> added_;
  std::vector<Node> pending_;
  ReducedThresholds reduced_;
};

}  // namespace

ReducedThresholds reduce_thresholds(const ThresholdProblem& problem) {
  return ThresholdReducer(problem).run();
}

NodeCount seeds_lower_bound(const ThresholdProblem& problem) {
  // A link helps only the later of its ends, so the seeds must be spared the rest of all needs.
  std::int64_t unmet = 0;
  for (Node node = 0; node < problem.size(); ++node) {
    unmet += problem.needs[node];
    for (const Link& link : problem.links_of(node)) {
      if (link.other < node) unmet -= std::max(link.takes, link.gives);
    }
  }
  std::vector<std::int32_t> needs = problem.needs;
  std::ranges::sort(needs, std::greater());
  NodeCount seeds = 0;
  while (seeds < needs.size() && (seeds == 0 || unmet > 0)) unmet -= needs[seeds++];
  return seeds;
}

}  // namespace optiperc

#include "ranking/bpd.hpp"

#include <algorithm>

#include "gpu/relay.hpp"
#include "graph/node_lists.hpp"
#include "ranking/beliefs.hpp"
#include "ranking/decimation_step.hpp"
#include "support/portable_math.hpp"

namespace optiperc {
namespace {

class CpuBeliefs final : public BeliefEngine {
 public:
  explicit CpuBeliefs(const Monitor& monitor) : monitor_(monitor) {}

  void sweep(TwoCore& core, const Sweeps& sweeps, std::span<double> odds) override {
    for (int sweep = 0; sweep < sweeps.count; ++sweep) {
      throw_if_cancelled(monitor_);
      for (std::size_t index = 0; index < odds.size(); ++index) {
        const Node node = sweeps.members[index];
        odds[index] = update_beliefs(core.all_arcs().data(), core.rows()[node], sweeps.reward,
                                     [](const TwoCore::Arc* message) { prefetch(message); });
      }
    }
  }

 private:
  const Monitor& monitor_;
};

/// A step is some sweeps, and the removal of the nodes with the lowest odds.
class DecimationWork {
 public:
  using Engine = BeliefEngine;

  explicit DecimationWork(const Task& task) : DecimationWork(task.graph, {}) {}
  DecimationWork(const Graph& graph, const Decimation& settings)
      : graph_(graph), settings_(settings), core_(graph), members_(all_nodes(graph.node_count())) {
    drop_former_members();
  }

  static std::unique_ptr<Engine> open_cpu(const Monitor& monitor) {
    return std::make_unique<CpuBeliefs>(monitor);
  }
  [[nodiscard]] std::unique_ptr<Engine> open_card(const Platform& platform,
                                                  const GpuSettings& settings,
                                                  const Monitor& monitor) const {
    return platform.beliefs(graph_, settings, monitor);
  }

  bool advance(Engine& engine) {
    if (members_.empty()) return false;
    odds_.resize(members_.size());
    const int sweeps = core_.removed().empty() ? kSettlingSweeps : settings_.sweeps_per_step;
    engine.sweep(core_, {members_, portable_exp(settings_.reweighting), sweeps}, odds_);
    DecimationStep step(core_, members_.size(), settings_.share);
    for (std::size_t index = 0; index < members_.size(); ++index)
      step.consider(members_[index], odds_[index]);
    step.remove_chosen();
    drop_former_members();
    return !members_.empty();
  }

  [[nodiscard]] double progress() const { return 1 - share(members_.size(), graph_.node_count()); }
  [[nodiscard]] std::uint64_t digest() const {
    return digest_of(odds_, digest_of(core_.removed()));
  }
  Decycling take_result() { return core_.take_result(); }

 private:
  void drop_former_members() {
    std::erase_if(members_, [&](Node node) { return core_.degree(node) == 0; });
  }

  const Graph& graph_;
  Decimation settings_;
  TwoCore core_;
  std::vector<Node> members_;
  std::vector<double> odds_;
};

}  // namespace

Decycling decycle_by_beliefs(const Graph& graph, const Decimation& settings,
                             const Monitor& monitor) {
  DecimationWork work(graph, settings);
  for (CpuBeliefs engine(monitor); work.advance(engine);) {
    report_progress(monitor, "decimating", work.progress());
  }
  return work.take_result();
}

Ranking rank_by_bpd(const Task& task) {
  DecimationWork work(task);
  run_on_best_backend(task, work,
                      [&] { report_progress(task.monitor, "decimating", work.progress()); });
  return break_trees(task.graph, work.take_result(), task.stop);
}

}  // namespace optiperc

#pragma once

#include "ranking/two_core.hpp"

namespace optiperc {

struct Decimation {
  /// Zhou's x: keeping a node multiplies a configuration's weight by e^x.
  double reweighting = 12;
  int sweeps_per_step = 5;
  /// Of the 2-core, removed in a step.
  double share = 0.002;
};

/// Belief-propagation-guided decimation for a feedback vertex set (Zhou 2013; Mugisha and Zhou
/// 2016): again and again, remove the nodes most likely to be in a small one.
Decycling decycle_by_beliefs(const Graph& graph, const Decimation& settings,
                             const Monitor& monitor);

Ranking rank_by_bpd(const Task& task);

}  // namespace optiperc

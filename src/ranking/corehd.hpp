#pragma once

#include "ranking/two_core.hpp"

namespace optiperc {

/// CoreHD (Zdeborová, Zhang and Zhou 2016): again and again, remove a node of the highest degree
/// in the 2-core. The seed breaks ties.
Decycling decycle_by_core_degree(const Graph& graph, std::uint64_t seed, const Monitor& monitor);

Ranking rank_by_corehd(const Task& task);

}  // namespace optiperc

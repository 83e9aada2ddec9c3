#pragma once

#include <vector>

#include "optiperc/monitor.hpp"
#include "seeding/thresholds/problem.hpp"

namespace optiperc {

/// Again and again seeds the node that gives most to inactive ones, until none is left to seed.
std::vector<Node> seeds_by_degree(const ThresholdProblem& problem);

/// `seeds`, and then by degree what they leave inactive, up to `count` in all.
std::vector<Node> completed_by_degree(ThresholdProblem problem, std::vector<Node> seeds,
                                      std::size_t count);

/// For a problem whose seeds must meet every cycle: by belief propagation, which sees further than
/// degrees do where cycles are long.
std::vector<Node> seeds_by_beliefs(const ThresholdProblem& problem, const Monitor& monitor);

/// Up to `count` of the candidates, each the one that activates about the most after those before
/// it. Ties go to the earlier. Any that would be active already are left out.
std::vector<Node> seeds_by_gain(const ThresholdProblem& problem, std::vector<Node> candidates,
                                std::size_t count, const Monitor& monitor);

}  // namespace optiperc

#pragma once

#include <span>
#include <string>
#include <vector>

#include "experiment/ensemble.hpp"

namespace optiperc {

/// A sentence for each question that an experiment asks: of the methods that were given the same
/// task on a network, which did best; and what each seeding and theory tool found.
std::vector<std::string> experiment_answers(std::span<const Ensemble> ensembles);

}  // namespace optiperc

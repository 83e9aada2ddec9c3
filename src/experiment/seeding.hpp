#pragma once

// The jobs of a config's "seeding" section, and their part of the report.

#include <span>

#include "dismantle/seed_settings.hpp"
#include "experiment/ensemble.hpp"
#include "report/report.hpp"

namespace optiperc {

/// Runs the job and saves its result.
void run_seeding(const Job& job, const Store& store, const Network& network,
                 const SeedSettings& settings, std::span<const std::string> notes,
                 const Monitor& monitor);

/// A row for each ensemble, titled as its file is named.
Table seeding_table(std::span<const Ensemble> ensembles);
/// For each network, the spread against the seeds in the first realization.
std::vector<Plot> seeding_plots(std::span<const Ensemble> ensembles);

}  // namespace optiperc

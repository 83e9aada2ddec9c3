#pragma once

// The theory tools' findings as JSON and as plots.

#include <span>

#include "dismantle/summary.hpp"
#include "optiperc/theory.hpp"
#include "report/plot.hpp"

namespace optiperc {

/// `graph` may be null.
Json findings_summary(const Graph* graph, const Findings& findings);

/// From several summaries: the mean at each x, and its standard error.
std::vector<Trend> mean_trends(std::span<const Json> summaries);

/// Adds it to the plot of the same two quantities, or starts one.
void plot_trend(std::vector<Plot>& plots, const Trend& trend, const std::string& name,
                const std::string& stem_suffix);

}  // namespace optiperc

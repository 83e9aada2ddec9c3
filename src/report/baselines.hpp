#pragma once

// A run beside the two plainest orders, so that a reader can tell whether it is good.

#include "optiperc/dismantle.hpp"
#include "report/report.hpp"

namespace optiperc {

/// The run's own curve: its largest and second-largest components.
Plot curve_plot(const Graph& graph, const Result& result, const std::string& label);

/// That plot with high degree and random removal, and a table of the three. They spare the same
/// nodes as the run, and with costs are compared at the same cost.
Section beside_baselines(const Graph& graph, const Result& result, const std::string& label,
                         const Monitor& monitor);

}  // namespace optiperc

#pragma once

#include <functional>
#include <span>

#include "optiperc/dismantle.hpp"
#include "report/report.hpp"

namespace optiperc {

/// Adds an order's top nodes, and its weak ones: those of lowest degree in its first tenth.
void add_influencers(Section& section, const std::string& stem, const std::string& method,
                     std::span<const NodeCount> degrees,
                     const std::function<std::string(std::size_t)>& name_at);

Report single_run_report(const std::string& network, const Graph& graph, const Result& result);

}  // namespace optiperc

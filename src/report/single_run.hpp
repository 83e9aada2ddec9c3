#pragma once

#include <functional>
#include <span>

#include "optiperc/dismantle.hpp"
#include "report/report.hpp"

namespace optiperc {

constexpr const char* kShareRemovedLabel = "share of nodes removed, q";
constexpr const char* kLargestComponentLabel = "largest component, G(q)";
constexpr const char* kPairsLabel = "connected pairs";
constexpr const char* kEfficiencyLabel = "global efficiency";

/// Ranks from 0 to `last`: all of them, or 500 evenly spaced steps.
std::vector<std::size_t> plotted_ranks(std::size_t last);

/// Adds an order's top nodes, and its weak ones: those of lowest degree in its first tenth.
void add_influencers(Section& section, const std::string& stem, const std::string& method,
                     std::span<const NodeCount> degrees,
                     const std::function<std::string(std::size_t)>& name_at);

Report single_run_report(const std::string& network, const Graph& graph, const Result& result);

}  // namespace optiperc

#pragma once

// What a Python result keeps of the library's, to show or to save it later.

#include <functional>
#include <memory>

#include "dismantle/seed_settings.hpp"
#include "io/write/csv.hpp"
#include "python/binding.hpp"
#include "report/report.hpp"

namespace optiperc::python {

/// The functions take the graph as the caller names its nodes.
struct Outcome {
  using Files = std::vector<OutputFile>;

  /// The command that writes the same files.
  std::string command;
  Graph graph;
  std::function<Report()> digest;
  std::function<Files(const std::string& folder, const Origin&, const Graph&, CsvNames&,
                      const Monitor&)>
      files;
  /// Unset where there is nothing to draw, or no order to annotate a graph with.
  std::function<Drawing(const Graph&, const Monitor&)> drawing{};
  std::shared_ptr<const Result> removal{};
};

Outcome removal_outcome(const Graph& graph, Result result);
Outcome seeding_outcome(const std::shared_ptr<const Network>& network, const SeedSettings& settings,
                        SeedResult result);
/// `graph` may be null.
Outcome theory_outcome(const Graph* graph, const std::string& tool, Findings findings);

void define_outcome(nb::module_& module);

}  // namespace optiperc::python

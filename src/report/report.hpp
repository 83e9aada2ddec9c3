#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "report/plot.hpp"
#include "report/table.hpp"

namespace optiperc {

struct Section {
  std::string title;
  std::vector<Plot> plots{};
  std::vector<Table> tables{};
};

struct Report {
  std::string title;
  std::vector<Section> sections{};
};

/// report.html, which needs no other file or connection, and each plot as an SVG beside it.
std::vector<OutputFile> report_files(const std::filesystem::path& folder, const Report& report);

}  // namespace optiperc

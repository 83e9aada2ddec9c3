#pragma once

#include <string>
#include <vector>

#include "optiperc/seed.hpp"
#include "report/report.hpp"

namespace optiperc {

constexpr const char* kSeedsLabel = "seeds";
constexpr const char* kSpreadLabel = "nodes active in the end";

/// Entry r of `spreads` is for r seeds.
Series spread_series(std::string name, std::span<const double> spreads);

/// "at least 81.2%", rounded down.
std::string guarantee_text(double guarantee);

/// Measures as many seeds by CI and by degree too, unless it is interrupted.
Report seeding_report(const std::string& name, const Network& network, const SeedResult& result,
                      const Monitor& monitor);

}  // namespace optiperc

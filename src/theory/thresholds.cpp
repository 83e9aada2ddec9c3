// Thresholds from the degree distribution alone. Removal by degree ends the giant component when
// the sum of k (k - 1) over the nodes that are left falls to the sum of k over all.

#include <cmath>
#include <map>

#include "optiperc/error.hpp"
#include "theory/tools.hpp"

namespace optiperc {
namespace {

/// The integral of k^power; `to` may be infinite.
double power_integral(double power, double from, double to) {
  const double raised = power + 1;
  const double span = std::log(to / from);
  return raised == 0 ? span : std::pow(from, raised) * std::expm1(raised * span) / raised;
}

double random_threshold(double kappa) { return kappa > 2 ? 1 - 1 / (kappa - 1) : 0; }

double continuum_high_degree_threshold(double gamma, double least, double most) {
  const double degrees = power_integral(1 - gamma, least, most);
  if (std::isinf(degrees)) return 0;
  double low = least;
  double high = std::min(most, 1e100);
  for (int step = 0; step < 200; ++step) {
    const double cut = std::sqrt(low * high);
    (power_integral(2 - gamma, least, cut) - power_integral(1 - gamma, least, cut) > degrees
         ? high
         : low) = cut;
  }
  return std::max(0.0, power_integral(-gamma, high, most) / power_integral(-gamma, least, most));
}

/// For the weight of each degree.
void add_discrete_thresholds(const std::map<double, double>& weights, const std::string& suffix,
                             Findings& findings) {
  double nodes = 0;
  double degrees = 0;
  double squares = 0;
  for (const auto& [degree, weight] : weights) {
    nodes += weight;
    degrees += weight * degree;
    squares += weight * degree * degree;
  }
  double removed = nodes;
  double room = degrees;
  for (const auto& [degree, weight] : weights) {
    const double kept = degree < 2 ? weight : std::min(weight, room / (degree * (degree - 1)));
    room -= kept * degree * (degree - 1);
    removed -= kept;
  }
  const double kappa = degrees > 0 ? squares / degrees : 0;
  findings.values["kappa" + suffix] = kappa;
  findings.values["random" + suffix] = random_threshold(kappa);
  findings.values["high_degree" + suffix] = std::max(0.0, removed / nodes);
}

}  // namespace

Findings thresholds_tool(const TheoryInput& input, const Monitor& /*monitor*/) {
  Findings findings;
  std::map<double, double> weights;
  const auto gamma = given(input.parameters, "gamma");
  if ((input.graph != nullptr) == gamma.has_value())
    throw OptionError("thresholds takes either a graph or --gamma");
  if (!gamma) {
    for (Node node = 0; node < input.graph->node_count(); ++node)
      ++weights[input.graph->degree(node)];
    add_discrete_thresholds(weights, "", findings);
    return findings;
  }
  const double least = given(input.parameters, "min-degree").value_or(2);
  const double most = given(input.parameters, "max-degree").value_or(INFINITY);
  if (most <= least) throw OptionError("the maximum degree must be above the minimum degree");
  const double squares = power_integral(2 - *gamma, least, most);
  const double kappa =
      std::isinf(squares) ? squares : squares / power_integral(1 - *gamma, least, most);
  if (std::isfinite(kappa)) findings.values["kappa"] = kappa;
  findings.values["random"] = random_threshold(kappa);
  findings.values["high_degree"] = continuum_high_degree_threshold(*gamma, least, most);
  if (most <= 1e6) {
    for (auto degree = static_cast<int>(least); degree <= most; ++degree)
      weights[degree] = std::pow(degree, -*gamma);
    add_discrete_thresholds(weights, "_discrete", findings);
  }
  Trend& trend = findings.trends.emplace_back(Trend{"gamma", "high_degree_threshold"});
  for (int step = 40; step <= 100; ++step)
    add_point(trend, step / 20.0, continuum_high_degree_threshold(step / 20.0, least, most));
  return findings;
}

}  // namespace optiperc

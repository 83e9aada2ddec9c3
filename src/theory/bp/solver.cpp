#include "theory/bp/solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "graph/storage.hpp"
#include "support/monitoring.hpp"
#include "theory/walk_energy.hpp"

namespace optiperc::bp {
namespace {

/// The most that a message, a marginal or the price may move in a last sweep. What is then left to
/// come in `infected` is well below the error of the binning.
constexpr double kSettled = 1e-3;
/// A damped message keeps this much of its former self.
constexpr double kDamping = 0.3;

/// A sum of weights that are given by their logarithms, and the mean of a value under them.
class LogSum {
 public:
  void add(double log_weight, double value = 0) {
    if (log_weight > peak_) {
      const double scale = std::exp(peak_ - log_weight);
      sum_ = sum_ * scale + 1;
      moment_ = moment_ * scale + value;
      peak_ = log_weight;
    } else {
      const double weight = std::exp(log_weight - peak_);
      sum_ += weight;
      moment_ += weight * value;
    }
  }
  [[nodiscard]] double log() const { return peak_ + std::log(sum_); }
  [[nodiscard]] double mean() const { return moment_ / sum_; }

 private:
  double peak_ = -HUGE_VAL;
  double sum_ = 0;
  double moment_ = 0;
};

/// The chance of infection of a node that escapes its neighbours with this chance.
double risk_at(const Model& model, double escape) { return 1 - (1 - model.initial) * escape; }

/// The chance that such a node does not infect one more neighbour.
float passed_on(const Model& model, double escape) {
  return static_cast<float>(1 - model.transmission * risk_at(model, escape));
}

/// Adds the former message's cells as more ways, with the share kDamping of the weight.
void mix_into(Branches& ways, const Branches& former) {
  const auto shift =
      static_cast<float>(std::log(kDamping / (1 - kDamping)) + ways.log_weight_if_immunised -
                         former.log_weight_if_immunised);
  ways.escapes.insert(ways.escapes.end(), former.escapes.begin(), former.escapes.end());
  for (const float log_weight : former.log_weights) ways.log_weights.push_back(log_weight + shift);
  ways.log_weight_if_immunised -= std::log(1 - kDamping);
}

}  // namespace

Solver::Solver(const Graph& graph, const Model& model, Resolution resolution, Start start)
    : graph_(graph),
      offsets_(adjacency_of(graph).offsets.data()),
      reverse_(reverse_arcs(graph)),
      model_(model),
      convolver_(resolution, model.initial),
      log_scales_(reverse_.size()),
      odds_(graph.node_count()),
      risks_(graph.node_count()) {
  Branches first = convolver_.none();
  if (start == Start::infected) first.escapes = {passed_on(model, 0)};
  messages_.assign(reverse_.size(), first);
  digests_.assign(reverse_.size(), digest_of(first));
}

void Solver::refine(Resolution resolution) {
  Convolver finer(resolution, model_.initial);
  for (Branches& message : messages_) {
    std::vector<float> log_weights;
    for (std::size_t cell = 0; cell < message.escapes.size(); ++cell) {
      for (const float z : finer.points())
        log_weights.push_back(convolver_.place_of(z).read(convolver_.row(message, cell)));
    }
    message.log_weights = std::move(log_weights);
  }
  convolver_ = std::move(finer);
}

Solution Solver::solve(unsigned sweeps, const Monitor& monitor, unsigned undamped) {
  Solution mean{std::vector<double>(graph_.node_count())};
  const unsigned averaged = sweeps - sweeps / 2;
  double least = 1;
  double most = 0;
  for (unsigned done = 0; done < sweeps; ++done) {
    is_damped_ = done >= undamped;
    const bool settled = sweep(monitor) < kSettled;
    Solution now = state();
    now.settled = settled;
    if (settled) return now;
    if (done < sweeps - averaged) continue;
    for (Node node = 0; node < graph_.node_count(); ++node)
      mean.marginals[node] += now.marginals[node] / averaged;
    for (const auto member :
         {&Solution::immunised, &Solution::infected, &Solution::price, &Solution::free_energy})
      mean.*member += now.*member / averaged;
    least = std::min(least, now.infected);
    most = std::max(most, now.infected);
  }
  mean.swing = (most - least) / 2;
  return mean;
}

Solution Solver::state() const {
  const NodeCount nodes = graph_.node_count();
  Solution now{.marginals = std::vector<double>(nodes), .price = model_.price};
  // An edge's partition function is that of either end, over the scale of that end's message.
  double log_partition = std::accumulate(log_scales_.begin(), log_scales_.end(), 0.0) / 2;
  for (Node node = 0; node < nodes; ++node) {
    now.marginals[node] = chance_immunised(node, model_.price);
    now.immunised += now.marginals[node] / nodes;
    now.infected += (1 - now.marginals[node]) * risks_[node] / nodes;
    LogSum own;
    own.add(-model_.beta * model_.price);
    own.add(-odds_[node]);
    log_partition += (1 - graph_.degree(node) / 2.0) * own.log();
  }
  now.free_energy = -log_partition / model_.beta / nodes;
  return now;
}

double Solver::sweep(const Monitor& monitor) {
  double change = 0;
  for (Node node = 0; node < graph_.node_count(); ++node) {
    throw_if_cancelled(monitor);
    change = std::max(change, update(node));
  }
  if (model_.held_share) {
    const double price = price_for(*model_.held_share);
    change = std::max(change, std::abs(price - model_.price));
    model_.price = price;
  }
  return change;
}

double Solver::chance_immunised(Node node, double price) const {
  return 1 / (1 + std::exp(model_.beta * price - odds_[node]));
}

double Solver::price_for(double share) const {
  // At these prices every node's chance is on one side of the share.
  const double odds = std::log(share / (1 - share));
  double low = (std::ranges::min(odds_) - odds) / model_.beta;
  double high = (std::ranges::max(odds_) - odds) / model_.beta;
  for (int step = 0; step < 40; ++step) {
    double total = 0;
    for (Node node = 0; node < graph_.node_count(); ++node)
      total += chance_immunised(node, (low + high) / 2);
    (total > share * graph_.node_count() ? low : high) = (low + high) / 2;
  }
  return low;
}

/// Each neighbour is told the join of those before it with those after it: 3 (k - 2) joins in all.
double Solver::update(Node node) {
  const std::uint32_t first = offsets_[node];
  const std::uint32_t degree = graph_.degree(node);
  if (degree < 2) {
    const Branches none = convolver_.none();
    if (degree == 0) return believe(node, none, none);
    return std::max(believe(node, messages_[first], none), send(none, first));
  }
  const auto heard = std::span(messages_).subspan(first, degree);
  suffixes_.resize(std::max<std::size_t>(suffixes_.size(), degree));
  suffixes_[degree - 1] = heard.back();
  for (std::uint32_t index = degree - 2; index > 0; --index)
    convolver_.join(heard[index], suffixes_[index + 1], suffixes_[index]);
  double change = std::max(believe(node, heard.front(), suffixes_[1]), send(suffixes_[1], first));
  prefix_ = heard.front();
  for (std::uint32_t index = 1; index + 1 < degree; ++index) {
    convolver_.join(prefix_, suffixes_[index + 1], others_);
    change = std::max(change, send(others_, first + index));
    convolver_.join(prefix_, heard[index], prefix_);
  }
  return std::max(change, send(prefix_, first + degree - 1));
}

double Solver::believe(Node node, const Branches& first, const Branches& second) {
  const double before = chance_immunised(node, model_.price);
  LogSum exposed;
  for (std::size_t one = 0; one < first.escapes.size(); ++one) {
    const Convolver::Place place = convolver_.place_of(first.escapes[one]);
    for (std::size_t other = 0; other < second.escapes.size(); ++other) {
      const double risk = risk_at(model_, first.escapes[one] * second.escapes[other]);
      exposed.add(place.read(convolver_.row(second, other)) +
                      convolver_.place_of(second.escapes[other]).read(convolver_.row(first, one)) -
                      model_.beta * risk,
                  risk);
    }
  }
  odds_[node] = first.log_weight_if_immunised + second.log_weight_if_immunised - exposed.log();
  risks_[node] = exposed.mean();
  return std::abs(chance_immunised(node, model_.price) - before);
}

double Solver::send(const Branches& others, std::uint32_t arc) {
  const std::span<const float> points = convolver_.points();
  const double if_immunised = others.log_weight_if_immunised - model_.beta * model_.price;
  LogSum total;
  total.add(if_immunised);
  for (std::size_t cell = 0; cell < others.escapes.size(); ++cell)
    total.add(convolver_.row(others, cell)[0] -
              model_.beta * risk_at(model_, others.escapes[cell]));
  // Weights are in units of their total when the receiver is immunised.
  const double unit = total.log();
  log_scales_[reverse_[arc]] = unit - others.log_weight_if_immunised;
  ways_.escapes.assign(1, 1);  // the sender is immunised
  for (const float escape : others.escapes) ways_.escapes.push_back(passed_on(model_, escape));
  ways_.log_weights.assign(ways_.escapes.size() * points.size(),
                           static_cast<float>(if_immunised - unit));
  for (std::size_t point = 0; point < points.size(); ++point) {
    const float from_receiver = passed_on(model_, points[point]);
    const Convolver::Place place = convolver_.place_of(from_receiver);
    for (std::size_t cell = 0; cell < others.escapes.size(); ++cell) {
      ways_.log_weights[(cell + 1) * points.size() + point] = static_cast<float>(
          place.read(convolver_.row(others, cell)) -
          model_.beta * risk_at(model_, others.escapes[cell] * from_receiver) - unit);
    }
  }
  ways_.log_weight_if_immunised = 0;
  Branches& message = messages_[reverse_[arc]];
  if (is_damped_) mix_into(ways_, message);
  convolver_.merge(ways_, message);

  const Digest digest = digest_of(message);
  const Digest before = std::exchange(digests_[arc], digest);
  float change = 0;
  for (std::size_t index = 0; index < digest.size(); ++index)
    change = std::max(change, std::abs(digest[index] - before[index]));
  return change;
}

/// At z of 1 and of 0: the mean x, and the free energy that the receiver's exposure costs. The
/// cost has no upper limit, so asinh makes the change of a large one relative.
Solver::Digest Solver::digest_of(const Branches& message) const {
  LogSum safe;
  LogSum infected;
  for (std::size_t cell = 0; cell < message.escapes.size(); ++cell) {
    safe.add(convolver_.row(message, cell).front(), message.escapes[cell]);
    infected.add(convolver_.row(message, cell).back(), message.escapes[cell]);
  }
  const auto cost = [&](const LogSum& sum) {
    return static_cast<float>(
        std::asinh((message.log_weight_if_immunised - sum.log()) / model_.beta));
  };
  return {static_cast<float>(safe.mean()), static_cast<float>(infected.mean()), cost(safe),
          cost(infected)};
}

}  // namespace optiperc::bp

// Belief propagation for immunisation against SIR (Altarelli, Braunstein, Dall'Asta, Wakeling and
// Zecchina 2014), in its convolution form. A message is a distribution over two chances of
// infection, one each way along an edge. A chance is held as the product x of (1 - w v) over the
// node's other neighbours, on a grid from 0 to 1; one more state stands for an immunised node.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/storage.hpp"
#include "support/monitoring.hpp"
#include "support/parallel.hpp"
#include "theory/tools.hpp"
#include "theory/walk_energy.hpp"

namespace optiperc {
namespace {

class Immunisation {
 public:
  Immunisation(const Graph& graph, const Parameters& values)
      : graph_(graph),
        offsets_(adjacency_of(graph).offsets.data()),
        reverse_(reverse_arcs(graph)),
        bins_(given<std::size_t>(values, "bins").value_or(16)),
        initial_(given(values, "initial").value_or(0.1)),
        beta_(given(values, "beta").value_or(3)),
        price_(given(values, "mu").value_or(1)),
        sweeps_(given<unsigned>(values, "sweeps").value_or(100)),
        odds_(graph.node_count(), 0),
        risks_(graph.node_count()) {
    require_memory(reverse_.size() * states() * states() * sizeof(double));
    messages_.assign(reverse_.size(),
                     Row(states() * states(), 1.0 / static_cast<double>(states() * states())));
    const double transmission = given(values, "transmission").value_or(0.5);
    for (std::size_t state = 0; state < states(); ++state)
      escapes_.push_back(state == bins_ ? 1 : 1 - transmission * risk_at(grid(state)));
    for (std::size_t bin = 0; bin < bins_; ++bin) {
      for (const double escape : escapes_) {
        products_.push_back(place_of(grid(bin) * escape));
        quotients_.push_back(place_of(grid(bin) / escape));
        weights_.push_back(std::exp(-beta_ * risk_at(grid(bin) * escape)));
      }
    }
  }

  /// With a share, the price is adjusted after each sweep to hold it (the fixed-density variant).
  Findings solve(std::optional<double> immunised_share, const Monitor& monitor) {
    Findings findings{.marginals = Row(graph_.node_count(), 0), .converged = false};
    double infected = 0;
    for (unsigned sweep = 0; sweep < sweeps_ && !findings.converged; ++sweep) {
      for (Node node = 0; node < graph_.node_count(); ++node) {
        throw_if_cancelled(monitor);
        update(node);
      }
      if (immunised_share) price_ = price_for(*immunised_share);
      double change = 0;
      infected = 0;
      for (Node node = 0; node < graph_.node_count(); ++node) {
        const double chance = chance_immunised(node, price_);
        change =
            std::max(change, std::abs(chance - std::exchange(findings.marginals[node], chance)));
        infected += (1 - chance) * risks_[node];
      }
      findings.converged = change < 1e-4 && sweep > 0;
    }
    const double immunised =
        std::accumulate(findings.marginals.begin(), findings.marginals.end(), 0.0);
    findings.values = {{"q", immunised / graph_.node_count()},
                       {"infected", infected / graph_.node_count()},
                       {"mu", price_}};
    return findings;
  }

 private:
  using Row = std::vector<double>;
  /// Between two points of the grid.
  struct Place {
    std::size_t below;
    double onward;

    [[nodiscard]] double read(const double* values) const {
      return (1 - onward) * values[below] + onward * values[below + 1];
    }
  };

  [[nodiscard]] std::size_t states() const { return bins_ + 1; }
  [[nodiscard]] double grid(std::size_t bin) const { return share(bin, bins_ - 1); }
  [[nodiscard]] double risk_at(double product) const { return 1 - (1 - initial_) * product; }
  [[nodiscard]] Place place_of(double product) const {
    const double position = std::min(product, 1.0) * static_cast<double>(bins_ - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(position), bins_ - 2);
    return {below, position - static_cast<double>(below)};
  }

  [[nodiscard]] double chance_immunised(Node node, double price) const {
    return 1 / (1 + std::exp(beta_ * price - odds_[node]));
  }

  [[nodiscard]] double price_for(double immunised_share) const {
    double low = -200 / beta_;
    double high = 200 / beta_;
    for (int step = 0; step < 50; ++step) {
      double total = 0;
      for (Node node = 0; node < graph_.node_count(); ++node)
        total += chance_immunised(node, (low + high) / 2);
      (total > immunised_share * graph_.node_count() ? low : high) = (low + high) / 2;
    }
    return low;
  }

  /// What the neighbours taken so far say: the weight of each partial product x, for each product
  /// y over all neighbours, at [x][y]; and the weight if this node is immunised.
  struct Partial {
    Row weights;
    double if_immunised;
  };

  [[nodiscard]] Partial convolved(Partial partial, std::uint32_t first, std::uint32_t end) const {
    Row given_total(bins_);
    for (std::uint32_t arc = first; arc < end; ++arc) {
      Partial next{Row(bins_ * bins_, 0), 0};
      for (std::size_t state = 0; state < states(); ++state) {
        const double* told = &messages_[arc][state * states()];
        next.if_immunised += partial.if_immunised * told[bins_];
        for (std::size_t y = 0; y < bins_; ++y)
          given_total[y] = quotients_[y * states() + state].read(told);
        for (std::size_t x = 0; x < bins_; ++x) {
          const auto [below, onward] = products_[x * states() + state];
          const double* from = &partial.weights[x * bins_];
          double* to = &next.weights[below * bins_];
          for (std::size_t y = 0; y < bins_; ++y) to[y] += (1 - onward) * from[y] * given_total[y];
          for (std::size_t y = 0; y < bins_; ++y)
            to[bins_ + y] += onward * from[y] * given_total[y];
        }
      }
      const double scale = 1 / (std::ranges::max(next.weights) + next.if_immunised);
      for (double& weight : next.weights) weight *= scale;
      next.if_immunised *= scale;
      partial = std::move(next);
    }
    return partial;
  }

  /// Sends along the arcs from `first` to `end`, given all the others; halving takes k log k steps.
  void send(const Partial& others, std::uint32_t first, std::uint32_t end) {
    if (end - first > 1) {
      const std::uint32_t middle = first + (end - first) / 2;
      send(convolved(others, middle, end), first, middle);
      return send(convolved(others, first, middle), middle, end);
    }
    Row fresh(states() * states(), std::exp(-beta_ * price_) * others.if_immunised);
    for (std::size_t entry = 0; entry < bins_ * states(); ++entry) {
      fresh[entry] =
          products_[entry].read(&others.weights[entry / states() * bins_]) * weights_[entry];
    }
    const double total = std::accumulate(fresh.begin(), fresh.end(), 0.0);
    Row& message = messages_[reverse_[first]];
    for (std::size_t entry = 0; entry < fresh.size(); ++entry)
      message[entry] = 0.3 * message[entry] + 0.7 * fresh[entry] / total + 1e-100;
  }

  void update(Node node) {
    Partial none{Row(bins_ * bins_, 0), 1};
    std::fill(none.weights.end() - static_cast<std::ptrdiff_t>(bins_), none.weights.end(), 1);
    const Partial all = convolved(none, offsets_[node], offsets_[node + 1]);
    double exposed = 1e-300;
    double risk = 0;
    for (std::size_t x = 0; x < bins_; ++x) {
      const double weight = all.weights[x * bins_ + x] * weights_[x * states() + bins_];
      exposed += weight;
      risk += weight * risk_at(grid(x));
    }
    odds_[node] = std::log(all.if_immunised / exposed);
    risks_[node] = risk / exposed;
    if (graph_.degree(node) > 0) send(none, offsets_[node], offsets_[node + 1]);
  }

  const Graph& graph_;
  const std::uint32_t* offsets_;
  std::vector<std::uint32_t> reverse_;
  std::size_t bins_;
  double initial_;
  double beta_;
  double price_;
  unsigned sweeps_;
  /// At the receiver's arc: [the sender's state][the receiver's].
  std::vector<Row> messages_;
  /// 1 - w v for each state; and for each bin and state, where x times and over it fall, and the
  /// Boltzmann weight at that product.
  Row escapes_;
  std::vector<Place> products_;
  std::vector<Place> quotients_;
  Row weights_;
  /// The logarithm of each node's odds of being immunised at no price, and its risk if it is not.
  Row odds_;
  Row risks_;
};

}  // namespace

Findings immunisation_tool(const TheoryInput& input, const Monitor& monitor) {
  const Graph& graph = *input.graph;
  require_at_most(graph, 5000, "bp");
  if (graph.edge_count() > 20'000)
    throw Error(fmt::format(
        "bp takes at most 20000 edges, and the graph has {}. Use dismantle with --method bpd.",
        graph.edge_count()));
  const auto q = given(input.parameters, "q");
  if (q && input.parameters.contains("mu"))
    throw OptionError("--q and --mu cannot be used together");
  if (q || input.parameters.contains("mu"))
    return Immunisation(graph, input.parameters).solve(q, monitor);

  std::vector<Findings> points(8);
  const auto share_at = [](std::size_t index) { return share(index + 1, 20); };
  parallel_for(input.threads, points.size(), 1, [&](Chunk chunk) {
    if (chunk.worker == 0)
      report_progress(monitor, "propagating", share(chunk.begin, points.size()));
    points[chunk.begin] =
        Immunisation(graph, input.parameters).solve(share_at(chunk.begin), monitor);
  });
  Findings findings{.trends = {{"q", "infected"}, {"q", "mu"}}};
  for (std::size_t index = 0; index < points.size(); ++index) {
    for (Trend& trend : findings.trends)
      add_point(trend, share_at(index), points[index].values.at(trend.y_name));
    findings.converged = findings.converged && points[index].converged;
  }
  return findings;
}

}  // namespace optiperc

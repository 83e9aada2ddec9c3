#pragma once

// Belief propagation for immunisation against SIR (Altarelli, Braunstein, Dall'Asta, Wakeling and
// Zecchina 2014). A set of immunised nodes weighs exp(-beta E), where E is the expected number
// infected plus a price for each vaccine.

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"
#include "theory/bp/branches.hpp"

namespace optiperc::bp {

struct Model {
  double initial;
  double transmission;
  double beta;
  double price;
  /// If set, the price is only a start, and moves to hold this share immunised.
  std::optional<double> held_share{};
};

/// Thermal means. If the messages did not settle, they are also means over the later sweeps.
struct Solution {
  /// Each node's chance of being immunised.
  std::vector<double> marginals;
  double immunised = 0;
  double infected = 0;
  double price = 0;
  /// Bethe's, per node.
  double free_energy = 0;
  /// Half the range of `infected` over the sweeps that were averaged.
  double swing = 0;
  bool settled = false;
};

/// What the first messages say of every neighbour.
enum class Start : std::uint8_t { immunised, infected };

class Solver {
 public:
  Solver(const Graph& graph, const Model& model, Resolution resolution, Start start);

  /// Most runs settle within this many sweeps, and damping would only slow them.
  static constexpr unsigned kUndampedSweeps = 60;

  /// Goes on from the present messages.
  Solution solve(unsigned sweeps, const Monitor& monitor, unsigned undamped = kUndampedSweeps);
  /// Carries the messages over to another resolution, as a warm start.
  void refine(Resolution resolution);

 private:
  /// Each of these returns the largest change of a message or a marginal.
  double sweep(const Monitor& monitor);
  double update(Node node);
  double send(const Branches& others, std::uint32_t arc);

  double believe(Node node, const Branches& first, const Branches& second);

  [[nodiscard]] double chance_immunised(Node node, double price) const;
  [[nodiscard]] double price_for(double share) const;
  [[nodiscard]] Solution state() const;

  /// A few numbers that follow a message, whichever cells hold its weight.
  using Digest = std::array<float, 4>;
  [[nodiscard]] Digest digest_of(const Branches& message) const;

  const Graph& graph_;
  const std::uint32_t* offsets_;
  std::vector<std::uint32_t> reverse_;
  Model model_;
  Convolver convolver_;
  bool is_damped_ = false;
  /// At the receiver's arc.
  std::vector<Branches> messages_;
  std::vector<Digest> digests_;
  /// The logarithm of what each message was divided by.
  std::vector<double> log_scales_;
  /// The logarithm of each node's odds of being immunised at no price, and its risk if it is not.
  std::vector<double> odds_;
  std::vector<double> risks_;
  /// Scratch for one node.
  std::vector<Branches> suffixes_;
  Branches prefix_;
  Branches others_;
  Branches ways_;
};

}  // namespace optiperc::bp

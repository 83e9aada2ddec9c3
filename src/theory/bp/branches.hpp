#pragma once

// What some of a node's neighbours, and all that lies behind them, tell it. Each way to immunise
// those branches gives the node a chance x to escape them, and has a Boltzmann weight that depends
// on the node's chance z to escape its other neighbours. Two sets of branches join as
//
//   W(x1 x2, z) = sum of W1(x1, z x2) W2(x2, z x1),
//
// which is the convolution of Altarelli et al. (2014) without its division. Ways of like x merge
// into a cell that keeps their weight and their mean x: moving weight to fixed values of x would
// add a noise that the Boltzmann weight selects from. On a tree one way's energy is linear in z, so
// log W is tabulated at a few z and read along straight lines.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace optiperc::bp {

struct Resolution {
  /// Cells of x.
  std::size_t bins;
  /// Values of z; a multiple of 4.
  std::size_t points;
};

struct Branches {
  /// Each cell's x.
  std::vector<float> escapes;
  /// [cell][point of z], if the node is not immunised.
  std::vector<float> log_weights;
  /// Of all the ways together.
  double log_weight_if_immunised = 0;
};

/// Joins and merges Branches at one resolution. It holds scratch memory, so it is for one thread.
class Convolver {
 public:
  /// A smaller `initial` crowds both axes towards 1, where the chances then lie.
  Convolver(Resolution resolution, double initial);

  /// The values of z, from 1 down to 0.
  [[nodiscard]] std::span<const float> points() const { return points_; }
  [[nodiscard]] std::span<const float> row(const Branches& branches, std::size_t cell) const {
    return std::span(branches.log_weights).subspan(cell * points_.size(), points_.size());
  }
  /// No neighbours at all.
  [[nodiscard]] Branches none() const { return {{1}, std::vector<float>(points_.size(), 0)}; }

  /// Between two of the points.
  struct Place {
    std::uint32_t before;
    float onward;

    [[nodiscard]] float read(std::span<const float> row) const {
      return row[before] + onward * (row[before + 1] - row[before]);
    }
  };
  [[nodiscard]] Place place_of(float z) const;

  /// `joined` may be one of the two.
  void join(const Branches& first, const Branches& second, Branches& joined);
  /// Merges any number of ways into the cells, and scales the greatest weight to 1.
  void merge(const Branches& ways, Branches& merged);

 private:
  /// For each cell, where its x times each point falls.
  struct Places {
    std::vector<std::uint32_t> before;
    std::vector<float> onward;
  };
  /// The part of a way that goes to a cell.
  struct Part {
    std::uint32_t way;
    std::uint32_t cell;
    float share;
  };

  /// From 0 at a chance of 1, to 1 at a chance of 0.
  [[nodiscard]] float position(float chance) const;
  void locate(const Branches& branches, Places& places) const;
  void assign_cells(std::span<const float> escapes);

  std::size_t bins_;
  /// Half of each axis is spent on the chances within about this of 1.
  float crowding_;
  std::vector<float> points_;
  Places first_places_;
  Places second_places_;
  Branches pairs_;
  std::vector<Part> parts_;
  /// [cell][point]: the greatest log weight, and in its units the sums of W and of x W.
  std::vector<float> peaks_;
  std::vector<float> sums_;
  std::vector<float> moments_;
};

}  // namespace optiperc::bp

#pragma once

#include <string>
#include <vector>

namespace optiperc {

struct Series {
  std::string name;
  std::vector<double> x{};
  std::vector<double> y{};
  /// Empty, or the half-width of a band around each y.
  std::vector<double> error{};

  void add(double at, double value, double half_width = 0) {
    x.push_back(at);
    y.push_back(value);
    error.push_back(half_width);
  }
};

struct Plot {
  /// With bars, each series is one bar as long as its first y.
  enum class Style { lines, points, bars };

  /// Of its file.
  std::string stem;
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series{};
  Style style = Style::lines;
};

/// A whole SVG document, without an XML declaration so that it can stand inside HTML.
std::string svg_of(const Plot& plot);

}  // namespace optiperc

// Draws a plot as SVG: the title, the axes, and under them a legend that wraps.

#include "report/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/svg.hpp"

namespace optiperc {
namespace {

/// Okabe and Ito's colours without the yellow; with the dashes, 28 series look different.
constexpr std::array<const char*, 7> kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                              "#e69f00", "#56b4e9", "#000000"};
constexpr std::array<const char*, 4> kDashes{"none", "7 3", "2 3", "9 3 2 3"};
constexpr double kAxisLeft = 78;
constexpr double kAxisRight = kPictureWidth - 26;
constexpr double kAxisHeight = 270;
/// For the ticks and the label under an axis.
constexpr double kUnderAxis = 50;
constexpr double kBarPitch = 40;
/// A line of at most this many points shows them.
constexpr std::size_t kFewPoints = 15;

/// Some SVG, and how far right and down it reaches.
struct Painted {
  std::string svg;
  double right;
  double bottom;
};

double width_of_text(const std::string& text) {
  return kLetterWidth * static_cast<double>(text.size());
}

/// Maps values to pixels, with round numbers at its ticks.
struct Axis {
  Axis(double least, double most, double first_pixel, double last_pixel, bool is_whole = false)
      : from(first_pixel), to(last_pixel) {
    if (least > most) least = most = 0;
    if (least > 0 && least < most / 3) least = 0;
    if (most - least < 1e-12 * (1 + std::abs(most))) most += most == 0 ? 1 : std::abs(most) / 10;
    const double decade = std::pow(10, std::floor(std::log10((most - least) / 7)));
    for (const double factor : {10, 5, 2, 1}) {
      if ((most - least) / (factor * decade) <= 7.001) step = factor * decade;
    }
    if (is_whole) step = std::max(step, 1.0);
    low = std::floor(least / step + 1e-9) * step;
    steps = std::max(1, static_cast<int>(std::ceil((most - low) / step - 1e-9)));
  }

  [[nodiscard]] double pixel(double value) const {
    return from + (to - from) * std::clamp((value - low) / (step * steps), 0.0, 1.0);
  }
  [[nodiscard]] double tick(int index) const { return low + step * index; }

  double from;
  double to;
  double low = 0;
  double step = 1;
  int steps = 1;
};

std::string line_between(double x1, double y1, double x2, double y2,
                         std::string_view stroke = R"(stroke="#000")") {
  return fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" {}/>\n", x1, y1, x2, y2, stroke);
}

std::string stroke_of(std::size_t index) {
  return fmt::format(R"(stroke="{}" stroke-width="1.8" stroke-dasharray="{}")",
                     kColours[index % kColours.size()], kDashes[index % kDashes.size()]);
}

std::string dot_at(double x, double y, std::size_t index) {
  return fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"2.8\" fill=\"{}\"/>\n", x, y,
                     kColours[index % kColours.size()]);
}

std::string x_axis_svg(const Axis& x, double top, double bottom, const std::string& label) {
  std::string svg =
      line_between(x.from, bottom, x.to, bottom) + line_between(x.from, bottom, x.from, top);
  for (int index = 0; index <= x.steps; ++index) {
    const double at = x.pixel(x.tick(index));
    svg += line_between(at, bottom, at, bottom + 5) +
           text_at(at, bottom + 19, "middle", fmt::format("{:.6g}", x.tick(index)));
  }
  return svg + text_at((x.from + x.to) / 2, bottom + 40, "middle", label);
}

std::string series_svg(const Series& series, std::size_t index, const Axis& x, const Axis& y,
                       bool has_line) {
  std::string line;
  std::string upper;
  std::string lower;
  std::string dots;
  for (std::size_t at = 0; at < series.x.size(); ++at) {
    const auto point = [&](double shift) {
      return fmt::format("{:.1f},{:.1f} ", x.pixel(series.x[at]), y.pixel(series.y[at] + shift));
    };
    const double error = series.error.empty() ? 0 : series.error[at];
    line += point(0);
    upper += point(error);
    lower.insert(0, point(-error));
    if (!has_line || series.x.size() <= kFewPoints)
      dots += dot_at(x.pixel(series.x[at]), y.pixel(series.y[at]), index);
  }
  if (!has_line) return dots;
  const std::string band = fmt::format("<polygon points=\"{}{}\" fill=\"{}\" opacity=\"0.25\"/>\n",
                                       upper, lower, kColours[index % kColours.size()]);
  return (upper == line ? "" : band) +
         fmt::format("<polyline points=\"{}\" fill=\"none\" {}/>\n", line, stroke_of(index)) + dots;
}

Painted legend_of(const Plot& plot, double top) {
  constexpr double kSampleWidth = 34;
  constexpr double kGap = 14;
  Painted legend{"", kPictureWidth, top + kLineHeight};
  double left = 4;
  for (std::size_t index = 0; index < plot.series.size(); ++index) {
    const double width = kSampleWidth + width_of_text(plot.series[index].name);
    if (index > 0 && left + width > kPictureWidth) {
      left = 4;
      legend.bottom += kLineHeight;
    }
    const double row = legend.bottom - 10;
    legend.svg += plot.style == Plot::Style::lines
                      ? line_between(left, row, left + kSampleWidth - 6, row, stroke_of(index))
                      : dot_at(left + kSampleWidth - 10, row, index);
    legend.svg += text_at(left + kSampleWidth, row + 5, "start", plot.series[index].name);
    legend.right = std::max(legend.right, left + width);
    left += width + kGap;
  }
  return legend;
}

Painted curves_of(const Plot& plot, double top) {
  const double bottom = top + kAxisHeight;
  bool has_whole_x = true;
  std::array<double, 4> bounds{INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (const Series& series : plot.series) {
    for (std::size_t at = 0; at < series.x.size(); ++at) {
      const double error = series.error.empty() ? 0 : series.error[at];
      has_whole_x = has_whole_x && series.x[at] == std::floor(series.x[at]);
      bounds = {std::min(bounds[0], series.x[at]), std::max(bounds[1], series.x[at]),
                std::min(bounds[2], std::max(std::min(0.0, series.y[at]), series.y[at] - error)),
                std::max(bounds[3], series.y[at] + error)};
    }
  }
  const Axis x(bounds[0], bounds[1], kAxisLeft, kAxisRight, has_whole_x);
  const Axis y(bounds[2], bounds[3], bottom, top);
  Painted painted = legend_of(plot, bottom + kUnderAxis);
  for (int index = 0; index <= y.steps; ++index) {
    const double at = y.pixel(y.tick(index));
    painted.svg += line_between(x.from, at, x.to, at, R"(stroke="#e6e6e6")") +
                   line_between(x.from - 5, at, x.from, at) +
                   text_at(x.from - 8, at + 5, "end", fmt::format("{:.5g}", y.tick(index)));
  }
  painted.svg +=
      x_axis_svg(x, top, bottom, plot.x_label) +
      text_at(-(top + bottom) / 2, 14, "middle", plot.y_label, " transform=\"rotate(-90)\"");
  // Backwards, so that the first series, which the plot is about, lies on top.
  const bool has_lines = plot.style == Plot::Style::lines;
  for (std::size_t step = 0; step < plot.series.size(); ++step) {
    const std::size_t index = has_lines ? plot.series.size() - 1 - step : step;
    painted.svg += series_svg(plot.series[index], index, x, y, has_lines);
  }
  return painted;
}

Painted bars_of(const Plot& plot, double top) {
  double longest = 0;
  for (const Series& series : plot.series) longest = std::max(longest, series.y.at(0));
  const Axis x(0, longest, 12, kAxisRight);
  const double bottom = top + kBarPitch * static_cast<double>(plot.series.size());
  Painted painted{x_axis_svg(x, top, bottom, plot.x_label), kPictureWidth, bottom + kUnderAxis};
  double row = top;
  for (const Series& series : plot.series) {
    const std::string label = fmt::format("{}: {:.3g}", series.name, series.y[0]);
    painted.svg += text_at(x.from + 5, row + 12, "start", label);
    painted.svg += fmt::format(
        "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"14\" fill=\"{}\"/>\n", x.from,
        row + 17, x.pixel(series.y[0]) - x.from, kColours[0]);
    painted.right = std::max(painted.right, x.from + 5 + width_of_text(label));
    row += kBarPitch;
  }
  return painted;
}

}  // namespace

std::vector<std::size_t> plotted_ranks(std::size_t last) {
  const std::size_t steps = std::min<std::size_t>(last, 500);
  std::vector<std::size_t> ranks{0};
  for (std::size_t step = 1; step <= steps; ++step) ranks.push_back(last * step / steps);
  return ranks;
}

std::string svg_of(const Plot& plot) {
  const Heading heading = heading_of(plot.title);
  const Painted body =
      (plot.style == Plot::Style::bars ? bars_of : curves_of)(plot, heading.bottom);
  return svg_document(body.right, body.bottom + 4, plot.title, heading.svg + body.svg);
}

}  // namespace optiperc

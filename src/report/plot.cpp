#include "report/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/write/graph_writers.hpp"

namespace optiperc {
namespace {

/// Okabe and Ito's colours without the yellow; with the dashes, 28 series look different.
constexpr std::array<const char*, 7> kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                              "#e69f00", "#56b4e9", "#000000"};
constexpr std::array<const char*, 4> kDashes{"none", "7 3", "2 3", "9 3 2 3"};
constexpr double kPlotWidth = 440;
constexpr double kLetterWidth = 7.2;
constexpr double kTop = 36;

/// Maps values to pixels, with round numbers at its ticks.
struct Axis {
  Axis(double least, double most, double first_pixel, double last_pixel)
      : from(first_pixel), to(last_pixel) {
    if (least > most) least = most = 0;
    if (least > 0 && least < most / 3) least = 0;
    if (most - least < 1e-12 * (1 + std::abs(most))) most += most == 0 ? 1 : std::abs(most) / 10;
    const double decade = std::pow(10, std::floor(std::log10((most - least) / 7)));
    for (const double factor : {10, 5, 2, 1}) {
      if ((most - least) / (factor * decade) <= 7.001) step = factor * decade;
    }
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

std::string text_at(double x, double y, std::string_view anchor, std::string_view text,
                    std::string_view more = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y,
                     anchor, more, markup_escaped(text));
}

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

std::string x_axis_svg(const Axis& x, double bottom, const std::string& label) {
  std::string svg =
      line_between(x.from, bottom, x.to, bottom) + line_between(x.from, bottom, x.from, kTop);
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
    if (!has_line || series.x.size() <= 15)
      dots += dot_at(x.pixel(series.x[at]), y.pixel(series.y[at]), index);
  }
  if (!has_line) return dots;
  const std::string band = fmt::format("<polygon points=\"{}{}\" fill=\"{}\" opacity=\"0.25\"/>\n",
                                       upper, lower, kColours[index % kColours.size()]);
  return (upper == line ? "" : band) +
         fmt::format("<polyline points=\"{}\" fill=\"none\" {}/>\n", line, stroke_of(index)) + dots;
}

std::string curves_svg(const Plot& plot, double left, double bottom) {
  std::array<double, 4> bounds{INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (const Series& series : plot.series) {
    for (std::size_t at = 0; at < series.x.size(); ++at) {
      const double error = series.error.empty() ? 0 : series.error[at];
      bounds = {std::min(bounds[0], series.x[at]), std::max(bounds[1], series.x[at]),
                std::min(bounds[2], std::max(std::min(0.0, series.y[at]), series.y[at] - error)),
                std::max(bounds[3], series.y[at] + error)};
    }
  }
  const Axis x(bounds[0], bounds[1], left, left + kPlotWidth);
  const Axis y(bounds[2], bounds[3], bottom, kTop);
  std::string svg;
  for (int index = 0; index <= y.steps; ++index) {
    const double at = y.pixel(y.tick(index));
    svg += line_between(left, at, x.to, at, R"(stroke="#e6e6e6")") +
           line_between(left - 5, at, left, at) +
           text_at(left - 8, at + 4, "end", fmt::format("{:.6g}", y.tick(index)));
  }
  svg += x_axis_svg(x, bottom, plot.x_label) +
         text_at(-(kTop + bottom) / 2, 18, "middle", plot.y_label, " transform=\"rotate(-90)\"");
  const bool has_lines = plot.style == Plot::Style::lines;
  for (std::size_t index = 0; index < plot.series.size(); ++index) {
    const double row = kTop + 8 + 19 * static_cast<double>(index);
    svg += series_svg(plot.series[index], index, x, y, has_lines) +
           text_at(x.to + 54, row + 4, "start", plot.series[index].name);
    svg += has_lines ? line_between(x.to + 18, row, x.to + 48, row, stroke_of(index))
                     : dot_at(x.to + 40, row, index);
  }
  return svg;
}

std::string bars_svg(const Plot& plot, double left, double bottom) {
  double longest = 0;
  for (const Series& series : plot.series) longest = std::max(longest, series.y.at(0));
  const Axis x(0, longest, left, left + kPlotWidth);
  std::string svg = x_axis_svg(x, bottom, plot.x_label);
  for (std::size_t index = 0; index < plot.series.size(); ++index) {
    const double row = kTop + 24 * static_cast<double>(index);
    const double end = x.pixel(plot.series[index].y[0]);
    svg += fmt::format(
        "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"17\" fill=\"{}\"/>\n", left, row,
        end - left, kColours[0]);
    svg += text_at(left - 8, row + 13, "end", plot.series[index].name) +
           text_at(end + 5, row + 13, "start", fmt::format("{:.3g}", plot.series[index].y[0]));
  }
  return svg;
}

}  // namespace

std::string svg_of(const Plot& plot) {
  double names = 0;
  for (const Series& series : plot.series)
    names = std::max(names, kLetterWidth * static_cast<double>(series.name.size()));
  const auto count = static_cast<double>(plot.series.size());
  const bool has_bars = plot.style == Plot::Style::bars;
  const double left = has_bars ? names + 20 : 76;
  const double bottom = kTop + (has_bars ? 24 * count : std::max(300.0, 19 * count));
  const double width = std::max(left + kPlotWidth + (has_bars ? 70 : names + 62),
                                20 + 8 * static_cast<double>(plot.title.size()));
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" viewBox=\"0 "
      "0 {0:.0f} {1:.0f}\" "
      "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" role=\"img\">\n"
      "<title>{2}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{3}{4}</svg>\n",
      width, bottom + 52, markup_escaped(plot.title),
      text_at(10, 18, "start", plot.title, R"( font-weight="bold")"),
      has_bars ? bars_svg(plot, left, bottom) : curves_svg(plot, left, bottom));
}

}  // namespace optiperc

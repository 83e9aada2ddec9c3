#include "report/svg.hpp"

#include <fmt/core.h>

#include "io/write/graph_writers.hpp"
#include "support/text.hpp"

namespace optiperc {

std::string svg_document(double width, double height, std::string_view title,
                         std::string_view content) {
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" viewBox=\"0 "
      "0 {0:.0f} {1:.0f}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"14\" "
      "role=\"img\" aria-label=\"{2}\">\n<rect width=\"100%\" height=\"100%\" "
      "fill=\"#fff\"/>\n{3}</svg>\n",
      width, height, markup_escaped(title), content);
}

std::string text_at(double x, double y, std::string_view anchor, std::string_view text,
                    std::string_view more) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y,
                     anchor, more, markup_escaped(text));
}

Heading heading_of(std::string_view title) {
  constexpr std::size_t kBoldLettersInLine = 60;
  std::vector<std::string> lines(1);
  for (auto word = take_word(title); !word.empty(); word = take_word(title)) {
    if (!lines.back().empty() && lines.back().size() + word.size() >= kBoldLettersInLine)
      lines.emplace_back();
    lines.back().append(lines.back().empty() ? "" : " ").append(word);
  }
  Heading heading{"", 0};
  for (const std::string& line : lines)
    heading.svg +=
        text_at(4, heading.bottom += kLineHeight, "start", line, R"( font-weight="bold")");
  heading.bottom += kLineHeight;
  return heading;
}

}  // namespace optiperc

#include "report/report.hpp"

#include <fmt/core.h>

#include "io/write/graph_writers.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// Every rule is within .optiperc, so that a notebook keeps its own looks.
constexpr std::string_view kStyle = R"(<style>
.optiperc { font: 15px/1.45 Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
.optiperc h1 { font-size: 1.5em; }
.optiperc h2 { font-size: 1.2em; border-bottom: 1px solid #ccc; margin-top: 1.8em; }
.optiperc p, .optiperc ul { max-width: 50em; }
.optiperc .answer { font-size: 1.3em; }
.optiperc .warning { border-left: 4px solid #e69f00; background: #e69f0022; padding: .5em .8em; }
.optiperc pre { background: #8882; padding: .6em .8em; white-space: pre-wrap; }
.optiperc .row { display: flex; flex-wrap: wrap; gap: 1.2em 2em; align-items: flex-start; margin: 1.2em 0; }
.optiperc figure { margin: 0; width: 480px; max-width: 100%; }
.optiperc svg { max-width: 100%; height: auto; }
.optiperc figcaption, .optiperc .caption { opacity: .75; font-size: .93em; }
.optiperc circle:has(title):hover { stroke: #000; stroke-width: 2; }
.optiperc code, .optiperc table:has(th:nth-child(5)) td { white-space: nowrap; }
.optiperc .table { max-width: 100%; overflow-x: auto; }
.optiperc figure + .table:last-child { flex: 1 1 20em; min-width: 0; }
.optiperc table { border-collapse: collapse; }
.optiperc caption { font-weight: bold; text-align: left; padding-bottom: .3em; min-width: min(16em, 80vw); }
.optiperc th, .optiperc td { border-bottom: 1px solid #8884; padding: .2em .9em .2em 0; text-align: left; vertical-align: top; max-width: 44em; }
@media (max-width: 34em) {
  .optiperc table:not(:has(caption)) tr { display: grid; grid-template-columns: 1fr auto; }
  .optiperc table:not(:has(caption)) tr > :nth-child(-n+2) { border: 0; font-weight: bold; }
  .optiperc table:not(:has(caption)) tr > :nth-child(3) { grid-column: 1 / -1; }
}
</style>
)";

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, attributes, markup_escaped(text));
}

/// The same, with each flag kept whole, as a browser would break a line after its dashes.
std::string prose(std::string_view tag, std::string_view text) {
  std::string html;
  for (const std::string_view word : split_at(' ', text)) {
    html +=
        word.starts_with("--") ? "<code>" + markup_escaped(word) + "</code>" : markup_escaped(word);
    html += ' ';
  }
  html.pop_back();
  return fmt::format("<{0}>{1}</{0}>\n", tag, html);
}

std::string row_of_boxes(const std::string& boxes) {
  return boxes.empty() ? "" : "<div class=\"row\">\n" + boxes + "</div>\n";
}

std::string opening_html(const Report& report) {
  std::string html;
  for (const std::string& answer : report.answers)
    html += element("p", answer, R"( class="answer")");
  for (const std::string& text : report.warnings) html += element("p", text, R"( class="warning")");
  return html;
}

std::string origin_html(const Origin& origin) {
  std::string html;
  if (!origin.command.empty())
    html += element("p", "To reproduce it:") + prose("pre", origin.command);
  if (origin.notes.empty()) return html;
  html += element("p", "Notes from reading the network and from the run:") + "<ul>\n";
  for (const std::string& note : origin.notes) html += prose("li", note);
  return html + "</ul>\n";
}

std::string contents_html(const Section& section) {
  std::string html;
  for (const std::string& paragraph : section.text) html += prose("p", paragraph);
  std::string panels;
  for (const std::string& panel : section.drawing.panels)
    panels += "<figure>" + panel + "</figure>\n";
  html += row_of_boxes(panels);
  if (!panels.empty()) html += element("p", section.drawing.caption, R"( class="caption")");
  std::string boxes;
  for (const Plot& plot : section.plots) {
    boxes += "<figure>" + svg_of(plot) +
             (plot.caption.empty() ? "" : element("figcaption", plot.caption)) + "</figure>\n";
  }
  for (const Table& table : section.tables)
    boxes += "<div class=\"table\">" + html_of(table) + "</div>\n";
  return html + row_of_boxes(boxes);
}

}  // namespace

std::string Origin::network_name() const {
  return network.empty() || network == "-" ? "a network"
                                           : std::filesystem::path(network).filename().string();
}

std::vector<OutputFile> report_files(const std::filesystem::path& folder, const Report& report) {
  std::vector<OutputFile> files;
  const auto add_file = [&](const std::string& name, const std::string& text) {
    files.push_back({folder / name, [text](Output& out) { out << text; }});
  };
  std::string html =
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
      element("title", report.title) + std::string(kStyle) +
      "</head><body class=\"optiperc\" style=\"max-width: 68em; margin: 1em auto; padding: 0 "
      "1em\">\n" +
      element("h1", report.title) + opening_html(report) + origin_html(report.origin);
  for (const Section& section : report.sections) {
    const std::string contents = contents_html(section);
    if (!contents.empty()) html += element("h2", section.title) + contents;
    for (const Plot& plot : section.plots) add_file(plot.stem + ".svg", svg_of(plot));
    if (!section.drawing.panels.empty()) add_file("network.svg", svg_of(section.drawing));
  }
  add_file("report.html", html + "</body></html>\n");
  return files;
}

std::string html_fragment(const Report& report) {
  std::string html = std::string(kStyle) + "<div class=\"optiperc\">\n" + opening_html(report);
  for (const Section& section : report.sections) html += contents_html(section);
  return html + "</div>\n";
}

}  // namespace optiperc

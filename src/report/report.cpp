#include "report/report.hpp"

#include "io/write/graph_writers.hpp"

namespace optiperc {

std::vector<OutputFile> report_files(const std::filesystem::path& folder, const Report& report) {
  std::vector<OutputFile> files;
  const auto add_file = [&](const std::string& name, const std::string& text) {
    files.push_back({folder / name, [text](Output& out) { out << text; }});
  };
  const std::string title = markup_escaped(report.title);
  std::string html =
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>" +
      title +
      "</title>\n<style>\n"
      "body { font: 15px/1.4 Helvetica, Arial, sans-serif; max-width: 90em; margin: 1em auto; "
      "padding: 0 1em; }\n"
      "h2 { border-bottom: 1px solid #ccc; margin-top: 1.5em; }\n"
      "svg, table { display: inline-table; vertical-align: top; margin: .6em 1.5em .6em 0; "
      "max-width: 100%; }\n"
      "svg { height: auto; }\n"
      "table { border-collapse: collapse; }\n"
      "caption { font-weight: bold; text-align: left; padding-bottom: .3em; }\n"
      "th, td { border-bottom: 1px solid #ddd; padding: .2em .7em; text-align: left; "
      "overflow-wrap: break-word; max-width: 50em; }\n"
      "</style></head><body>\n<h1>" +
      title + "</h1>\n";
  for (const Section& section : report.sections) {
    if (section.plots.empty() && section.tables.empty()) continue;
    html += "<h2>" + markup_escaped(section.title) + "</h2>\n";
    for (const Plot& plot : section.plots) {
      const std::string svg = svg_of(plot);
      html += svg;
      add_file(plot.stem + ".svg", svg);
    }
    for (const Table& table : section.tables) html += html_of(table);
  }
  add_file("report.html", html + "</body></html>\n");
  return files;
}

}  // namespace optiperc

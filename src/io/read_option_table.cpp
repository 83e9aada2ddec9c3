#include "io/read_option_table.hpp"

#include <array>

#include "io/bytes/decode.hpp"
#include "io/bytes/row_splitter.hpp"
#include "io/load.hpp"
#include "support/choice.hpp"

namespace optiperc {

std::span<const ReadOptionEntry> read_option_table() {
  using Text = std::string_view;
  static constexpr std::array kTable{
      ReadOptionEntry{"format", "NAME",
                      "The file's format, such as edgelist, adjlist or matrix (default: detected)",
                      [](ReadOptions& to, Text text) {
                        to.format = format_names()[choose("format", text, format_names())];
                      }},
      ReadOptionEntry{"columns", "A,B",
                      "The columns with an edge's ends, by name or by number from 1",
                      [](ReadOptions& to, Text text) { to.columns = text; }},
      ReadOptionEntry{
          "separator", "NAME", "space, tab, comma, semicolon or one character",
          [](ReadOptions& to, Text text) { to.separator = separator_name(separator_named(text)); }},
      ReadOptionEntry{"header", "yes|no", "Whether a table's first row names its columns",
                      [](ReadOptions& to, Text text) { to.header = yes_or_no(text); }},
      ReadOptionEntry{"comments", "CHARS", "What starts a comment line in a table, or none",
                      [](ReadOptions& to, Text text) { to.comments = text; }},
      ReadOptionEntry{
          "skip-lines", "N", "Ignore the file's first N lines",
          [](ReadOptions& to, Text text) { to.skip_lines = whole_number<std::uint32_t>(text); }},
      ReadOptionEntry{"encoding", "NAME",
                      "The text's code page, such as cp1251, gbk or cp932 (default: detected)",
                      [](ReadOptions& to, Text text) { to.encoding = known_encoding(text); }},
      ReadOptionEntry{"member", "FILE", "The file to read inside an archive",
                      [](ReadOptions& to, Text text) { to.member = text; }},
      ReadOptionEntry{
          "raw-ids", "",
          "Take ids as written: use no labels, keep 22.0 apart from 22, and NA a node",
          [](ReadOptions& to, Text text) { to.raw_ids = text.empty() || yes_or_no(text); }},
  };
  return kTable;
}

}  // namespace optiperc

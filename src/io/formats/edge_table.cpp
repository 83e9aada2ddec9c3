// Edge lists and tables: two of the columns hold an edge's ends.

#include <fmt/core.h>

#include <algorithm>

#include "io/bytes/field_splitter.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/number_pairs.hpp"
#include "io/formats/stated_counts.hpp"
#include "io/table/layout.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

class EdgeTableReader {
 public:
  EdgeTableReader(Reading& reading, bool is_bipartite)
      : reading_(reading),
        is_bipartite_(is_bipartite),
        grid_(reading),
        layout_(find_layout(grid_, reading)),
        lines_(reading.lines()),
        splitter_(grid_.separator) {}

  void read() {
    for (std::string_view line; lines_.next(line);) {
      if (lines_.number() < layout_.first_line || is_comment(line) || !take_row(line)) {
        ++reading_.report.skipped_lines;
      } else if (gap_ != 0) {
        take_number_pairs(lines_, gap_, gaps_,
                          [&](NameCode from, NameCode to) { reading_.builder.add_edge(from, to); });
      }
    }
    if (lines_.lacks_last_ending() && short_line_ == lines_.number()) {
      lines_.fail(
          "the last line stops short of the other rows' columns, so the file may be truncated");
    }
    apply_stated_counts(reading_, is_bipartite_);
    describe();
  }

 private:
  using Fields = std::span<const std::string_view>;

  bool is_comment(std::string_view line) {
    if (!is_blank_or_marked(line, grid_.marks)) return false;
    if (grid_.marked_line_is_row(line, lines_.number())) {
      reading_.note("rows that start with # or % were read as edges; --comments '#%' skips them");
      return false;
    }
    if (reading_.options.comments.empty() && grid_.marked_line_fits(line)) {
      reading_.note(
          "lines that start with # or % were skipped; if they are edges, pass --comments none");
    }
    return true;
  }

  /// False if it is empty, or the header again.
  bool take_row(std::string_view line) {
    const std::string_view row = without_attributes(line);
    const bool has_dictionary = row.size() < line.size();
    reading_.has_weights =
        reading_.has_weights || (has_dictionary && contains(line.substr(row.size()), "weight"));
    const char gap = grid_.separator != ' ' ? grid_.separator : contains(row, "\t") ? '\t' : ' ';
    gaps_ = static_cast<std::size_t>(std::ranges::count(line, gap));
    gap_ = 0;

    splitter_.split_record(row, lines_);
    Fields fields = splitter_.fields();
    if (grid_.separator == ' ' && fields.size() > 2)
      fields = {fields.begin(), std::find(fields.begin() + 2, fields.end(), "#")};
    const auto is_empty = [](std::string_view field) { return field.empty(); };
    if (std::ranges::all_of(fields, is_empty) || std::ranges::equal(fields, layout_.titles))
      return false;
    check_width(fields, has_dictionary);
    const NameCode from = code_of(fields, 0);
    const NameCode to = code_of(fields, 1);
    reading_.builder.add_edge(from, to);
    if (reading_.builder.edges_added() == 1) first_row_ = {from, to};
    const bool is_usual =
        layout_.ends == ColumnPair{0, 1} && !is_bipartite_ && fields.size() == grid_.width;
    if (is_usual && gaps_ > 0 && std::max(from, to) < kFirstTextCode) gap_ = gap;
    return true;
  }

  void check_width(Fields fields, bool has_dictionary) {
    const auto [first, second] = layout_.ends;
    if (fields.size() <= second || fields[first].empty() || fields[second].empty()) {
      const auto name = std::ranges::find_if_not(fields, &std::string_view::empty);
      if (second > 1 || fields.size() > 2) {
        lines_.fail(fmt::format("expected node names in columns {} and {}, but one is missing",
                                first + 1, second + 1));
      }
      lines_.fail(
          fmt::format("expected two node names, found one ({}). If each line lists a node's "
                      "neighbours, pass --format adjlist.",
                      quote(*name)));
    }
    if (has_dictionary && fields.size() > 2 && grid_.separator == ' ' &&
        reading_.options.columns.empty()) {
      lines_.fail(
          "more than two words come before the attributes. If names have spaces, write the "
          "list with a tab or a comma between them.");
    }
    const std::size_t titled = layout_.titles.size();
    if (titled > 0 && fields.size() > titled && !fields.back().empty() && grid_.separator != ' ') {
      lines_.fail(
          fmt::format("the row has {} columns, but the header has {}. A name with a {} in it "
                      "needs quotes.",
                      fields.size(), titled, separator_name(grid_.separator)));
    }
    if (fields.size() < grid_.width && !is_ragged_) short_line_ = lines_.number();
    is_ragged_ = is_ragged_ || fields.size() != grid_.width;
    if (fields.size() > 2) {
      has_other_columns_ =
          has_other_columns_ || std::ranges::count(fields, "") + 2 < std::ssize(fields);
    }
  }

  NameCode code_of(Fields fields, std::size_t end) {
    std::string_view name = fields[layout_.ends[end]];
    std::optional<std::string> digits;
    if (layout_.is_numbered[end] && !is_digits(name.substr(name.starts_with('-') ? 1 : 0)) &&
        !reading_.options.raw_ids) {
      digits = respelt(name);
    }
    if (digits) name = *digits;
    return is_bipartite_ ? reading_.code(fmt::format("{}:{}", end == 0 ? "left" : "right", name))
                         : reading_.code(name);
  }

  /// For a name that is not plain digits, in a column of numbers.
  std::optional<std::string> respelt(std::string_view name) {
    auto digits = respelt_whole_number(name);
    // A double holds 15 digits, and Excel shows only 6 once it turns to an exponent.
    if (digits && (digits->size() > 15 || (digits->size() > 11 && contains(name, "E+")))) {
      lines_.fail(
          fmt::format("the id {} has been rounded, so different nodes may have merged. Export "
                      "the ids as text, or pass --raw-ids to take them as they are.",
                      quote(name)));
    }
    if (digits && !std::exchange(has_respelt_, true)) {
      reading_.note(fmt::format(
          "whole numbers spelt as decimals are one node with their plain form: {} is {}; "
          "--raw-ids keeps them apart",
          quote(name), *digits));
    } else if (!digits && !std::exchange(has_odd_name_, true)) {
      reading_.note(fmt::format("line {} has {} in a column of numbers; it was read as a node",
                                lines_.number(), quote(name)));
    }
    return digits;
  }

  void describe() {
    const auto title = [&](std::size_t column) {
      const bool has_title = column < layout_.titles.size() && !layout_.titles[column].empty();
      return has_title ? quote(layout_.titles[column]) : std::to_string(column + 1);
    };
    const std::string ends = title(layout_.ends[0]) + " and " + title(layout_.ends[1]);
    reading_.detail("separator", separator_name(grid_.separator));
    reading_.detail("columns", ends);
    if (has_other_columns_ && reading_.options.columns.empty()) {
      reading_.note(fmt::format(
          "edges come from columns {}, and other columns, such as weights and "
          "directions, are ignored; --columns picks another two{}",
          ends,
          layout_.titles.empty() ? ", and --format adjlist takes them all as neighbours" : ""));
    }
    if (is_bipartite_) {
      reading_.note(
          "the columns are two sets of nodes, named left:ID and right:ID; --format edgelist makes "
          "them one");
    }
    const std::uint64_t other_rows = reading_.builder.edges_added() - 1;
    if (other_rows > 2 && first_row_.to == other_rows && first_row_.from <= 2 * other_rows &&
        first_row_.from > 2 && layout_.titles.empty() && !reading_.options.header) {
      reading_.note(
          "the first row was read as an edge; if it counts the nodes and edges, pass --header yes");
    }
    if (lines_.lacks_last_ending() && !reading_.sample.is_whole) {
      reading_.note("the last line has no line ending; check that the file is complete");
    }
  }

  Reading& reading_;
  bool is_bipartite_;
  Grid grid_;
  TableLayout layout_;
  LineReader& lines_;
  FieldSplitter splitter_;
  /// If the last row was plain numbers, the character between its cells, and how often it came.
  char gap_ = 0;
  std::size_t gaps_ = 0;
  Edge first_row_{};
  /// The first row with too few cells, if all before it were alike.
  std::size_t short_line_ = 0;
  bool is_ragged_ = false;
  bool has_other_columns_ = false;
  bool has_respelt_ = false;
  bool has_odd_name_ = false;
};

}  // namespace

void read_edge_table(Reading& reading) { EdgeTableReader(reading, false).read(); }
void read_bipartite_table(Reading& reading) { EdgeTableReader(reading, true).read(); }

}  // namespace optiperc

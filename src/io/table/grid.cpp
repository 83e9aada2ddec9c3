#include "io/table/grid.hpp"

#include <algorithm>
#include <map>

#include "io/bytes/field_splitter.hpp"
#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kMostTitleLines = 20;

template <class IsSkipped>
std::vector<Row> split_sample(const Sample& sample, char separator, const IsSkipped& is_skipped) {
  std::vector<Row> rows;
  FieldSplitter splitter(separator);
  for (std::size_t index = 0; index < sample.lines.size(); ++index) {
    const std::size_t first = index;
    if (is_skipped(sample.lines[index], index + 1)) continue;
    std::string record(without_attributes(sample.lines[index]));
    bool is_closed = splitter.split(record);
    while (!is_closed && separator != ' ' && index < first + 20 &&
           index + 1 < sample.lines.size()) {
      record += '\n' + sample.lines[++index];
      is_closed = splitter.split(record);
    }
    if (!is_closed) {  // it stays a row, for the reader to refuse
      index = first;
      record = sample.lines[first];
      std::erase(record, '"');
      splitter.split(record);
    }
    Row row{first + 1, {splitter.fields().begin(), splitter.fields().end()}};
    if (separator == ' ' && row.cells.size() > 2) {
      row.cells.erase(std::find(row.cells.begin() + 2, row.cells.end(), "#"), row.cells.end());
    }
    if (row.filled() > 0) rows.push_back(std::move(row));
  }
  return rows;
}

std::size_t commonest_width(const std::vector<Row>& rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t best = 0;
  for (const Row& row : rows) {
    if (++counts[row.cells.size()] >= counts[best]) best = row.cells.size();
  }
  return best;
}

/// How well one separator explains the sample.
struct Fit {
  Fit(char tried, std::vector<Row> found)
      : separator(tried), rows(std::move(found)), width(commonest_width(rows)) {
    for (const Row& row : rows) {
      const bool is_split = row.cells.size() >= 2;
      if (!is_split && split == 0) ++titles;
      split += is_split ? 1 : 0;
      even += row.cells.size() == width && is_split ? 1U : 0U;
    }
  }

  [[nodiscard]] bool is_even() const { return even == rows.size() && !rows.empty(); }
  [[nodiscard]] bool splits_all_below_titles() const {
    return split > 0 && titles + split == rows.size() && titles <= kMostTitleLines;
  }
  [[nodiscard]] bool starts_with_two_numbers() const {
    const auto numbered = std::ranges::count_if(rows, [](const Row& row) {
      return is_decimal_number(row.cell(0)) && is_decimal_number(row.cell(1));
    });
    return numbered > 0 &&
           static_cast<std::size_t>(numbered) + (rows.size() > 2 ? 1 : 0) >= rows.size();
  }
  [[nodiscard]] bool has_cell_ending_in(char letter) const {
    return std::ranges::any_of(rows, [&](const Row& row) {
      return row.cell(0).ends_with(letter) || row.cell(1).ends_with(letter);
    });
  }

  char separator;
  std::vector<Row> rows;
  std::size_t width;
  std::size_t titles = 0;
  std::size_t split = 0;
  std::size_t even = 0;
};

/// Whether blanks explain the sample better than the best other separator does.
bool blanks_win(const Fit& blanks, const Fit& best) {
  if (best.split == 0) return true;
  if (blanks.starts_with_two_numbers()) {
    return best.separator != '\t' || !best.is_even() || contains(best.rows.back().cell(0), " ") ||
           contains(best.rows.back().cell(1), " ");
  }
  if (blanks.has_cell_ending_in(best.separator) && best.splits_all_below_titles()) return false;
  if (best.separator == '|') return blanks.is_even() && blanks.width == 2;
  if (best.titles == 0 && best.splits_all_below_titles())
    return blanks.is_even() && !best.is_even() && best.separator != '\t' && blanks.width == 2;
  if (blanks.is_even()) return true;
  return !best.splits_all_below_titles() && 2 * best.split <= best.rows.size();
}

}  // namespace

std::size_t Row::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

Grid::Grid(const Reading& reading) : is_whole(reading.sample.is_whole) {
  const ReadOptions& options = reading.options;
  const std::string_view first = reading.sample.first_line();
  const bool declares_separator = first.starts_with("sep=") && first.size() == 5;
  const bool is_signed = first == kEdgeListSignature;
  if (!options.comments.empty()) marks = options.comments == "none" ? "" : options.comments;
  if (!options.separator.empty()) {
    separator = separator_named(options.separator);
  } else if (declares_separator) {
    separator = first.back();
  } else if (!is_signed) {
    choose_separator(reading.sample);
  }
  rows = split_sample(reading.sample, separator, [&](std::string_view line, std::size_t) {
    return is_blank_or_marked(line, marks) || (declares_separator && line == first);
  });
  width = commonest_width(rows);
  if (options.comments.empty() && !is_signed) admit_marked_rows(reading.sample);
}

void Grid::choose_separator(const Sample& sample) {
  // A file in which every line is marked may be all hashtags.
  const std::string_view skipped = sample.first_line(marks).empty() ? std::string_view() : marks;
  const auto fit = [&](char tried) {
    const bool occurs =
        tried == ' ' || std::ranges::any_of(sample.lines, [&](const std::string& line) {
          return line.find(tried) != std::string::npos;
        });
    return Fit(tried, split_sample(sample, tried, [&](std::string_view line, std::size_t) {
                 return !occurs || is_blank_or_marked(line, skipped);
               }));
  };
  const Fit blanks = fit(' ');
  Fit best = fit('\t');
  for (const char tried : {';', ',', '|'}) {
    Fit other = fit(tried);
    const bool is_tie = other.split > 0 && other.even == best.even && other.split == best.split;
    // Commas within a semicolon table are decimal points, or have a space after them.
    const bool wins_tie = is_tie && tried == ',' && best.separator == ';' &&
                          other.width > best.width && !blanks.has_cell_ending_in(',');
    if (is_tie && tried != '|') rival_separator = wins_tie ? best.separator : tried;
    if (std::pair(other.split, other.even) > std::pair(best.split, best.even) || wins_tie)
      best = std::move(other);
  }
  if (blanks_win(blanks, best)) {
    rival_separator =
        best.splits_all_below_titles() && !blanks.starts_with_two_numbers() ? best.separator : '\0';
    return;
  }
  separator = best.separator;
  const bool blanks_differ = blanks.is_even() &&
                             blanks.rows.back().cells != best.rows.back().cells &&
                             !blanks.has_cell_ending_in(separator);
  if (blanks_differ) rival_separator = ' ';
}

bool Grid::marked_line_fits(std::string_view line) const {
  line = trim(line);
  FieldSplitter splitter(separator);
  return line.size() > 1 && !is_blank(line[1]) && line[1] != line[0] &&
         splitter.split(without_attributes(line)) && splitter.fields().size() >= 2 &&
         (width == 0 || splitter.fields().size() == width);
}

bool Grid::marked_line_is_row(std::string_view line, std::size_t number) const {
  return number >= marked_rows_from_ && marked_line_fits(line);
}

void Grid::admit_marked_rows(const Sample& sample) {
  const auto with_marked = split_sample(sample, separator, [&](std::string_view line, std::size_t) {
    return is_blank_or_marked(line, marks) && !marked_line_fits(line);
  });
  const bool has_hashtags = std::ranges::any_of(with_marked, [](const Row& row) {
    return row.cell(1).size() > 1 && row.cell(1).starts_with('#');
  });
  const bool is_numbered =
      !rows.empty() && is_digits(rows.back().cell(0)) && is_digits(rows.back().cell(1));
  if (!has_hashtags && (separator == ' ' || rows.empty() || is_numbered)) return;
  // A CSV file has no comments below its first row.
  marked_rows_from_ = has_hashtags ? 1 : rows.front().line;
  const std::size_t first_row = rows.empty() ? 0 : rows.front().line;
  rows = with_marked;
  std::erase_if(rows, [&](const Row& row) {
    const bool is_marked = is_blank_or_marked(sample.lines[row.line - 1], marks);
    return is_marked ? row.line < marked_rows_from_ : row.line < first_row;
  });
  width = commonest_width(rows);
}

std::string_view without_attributes(std::string_view line) {
  const std::size_t open = trim(line).ends_with('}') ? line.find('{') : std::string_view::npos;
  const bool is_dictionary = open != std::string_view::npos && open > 0 &&
                             contains(" \t,;|", line.substr(open - 1, 1)) &&
                             contains("}'\"", line.substr(open + 1, 1));
  return is_dictionary ? line.substr(0, open - 1) : line;
}

std::string separator_name(char separator) {
  switch (separator) {
    case ' ':
      return "space";
    case '\t':
      return "tab";
    case ',':
      return "comma";
    case ';':
      return "semicolon";
    default:
      return {separator};
  }
}

char separator_named(std::string_view name) {
  for (const char known : {' ', '\t', ',', ';'}) {
    if (name == separator_name(known)) return known;
  }
  if (name == "\\t") return '\t';
  if (name.size() == 1 && !contains("\"\n", name) && !is_digit(name[0])) return name[0];
  throw OptionError(
      "expected space, tab, comma, semicolon or one character as the separator; found " +
      quote(name));
}

}  // namespace optiperc

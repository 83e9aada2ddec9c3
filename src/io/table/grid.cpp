// Splits the sample in every way that it could be, and keeps the one that explains it best.

#include "io/table/grid.hpp"

#include <map>

#include "io/table/cells.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kMostTitleLines = 20;

std::size_t commonest_width(Rows rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t best = 0;
  for (const Row& row : rows) {
    if (++counts[row.cells.size()] >= counts[best]) best = row.cells.size();
  }
  return best;
}

/// How well one separator explains the sample.
struct Fit {
  explicit Fit(Grid tried) : grid(std::move(tried)) {
    std::size_t numbered = 0;
    for (const Row& row : grid.rows) {
      const bool is_split = row.cells.size() >= 2;
      titles += !is_split && split == 0 ? 1U : 0U;
      split += is_split ? 1U : 0U;
      even += row.cells.size() == grid.width && is_split ? 1U : 0U;
      numbered += is_decimal_number(row.cell(0)) && is_decimal_number(row.cell(1)) ? 1U : 0U;
    }
    const std::size_t rows = grid.rows.size();
    is_even = even == rows && rows > 0;
    splits_all = split > 0 && titles + split == rows && titles <= kMostTitleLines;
    has_numbers = numbered > 0 && numbered + (rows > 2 ? 1 : 0) >= rows;
  }

  [[nodiscard]] bool has_cell_ending_in(char letter) const {
    return std::ranges::any_of(grid.rows, [&](const Row& row) {
      return row.cell(0).ends_with(letter) || row.cell(1).ends_with(letter);
    });
  }

  Grid grid;
  std::size_t titles = 0, split = 0, even = 0;
  /// `splits_all` allows for titles above, and `has_numbers`, in two columns, for a header.
  bool is_even, splits_all, has_numbers;
};

/// Whether blanks explain the sample better than the best other separator does.
bool blanks_win(const Fit& blanks, const Fit& best) {
  const char other = best.grid.separator;
  const bool are_pairs = blanks.is_even && blanks.grid.width == 2;
  if (best.split == 0) return true;
  if (blanks.has_numbers) {
    const Row& last = best.grid.rows.back();
    return other != '\t' || !best.is_even || contains(last.cell(0), " ") ||
           contains(last.cell(1), " ");
  }
  if (blanks.has_cell_ending_in(other) && best.splits_all) return false;
  if (other == '|') return are_pairs;
  if (best.titles == 0 && best.splits_all) return are_pairs && !best.is_even && other != '\t';
  return blanks.is_even || (!best.splits_all && 2 * best.split <= best.grid.rows.size());
}

/// How many neighbours are also in the first column, as they are where rows are split rightly.
std::size_t linked_names(const Grid& grid) {
  std::unordered_set<std::string_view> heads;
  for (const Row& row : grid.rows) heads.insert(row.cell(0));
  std::size_t linked = 0;
  for (const Row& row : grid.rows) {
    for (std::size_t at = 1; at < (is_list(grid.separator) ? row.cells.size() : 2); ++at)
      linked += row.cell(at).empty() ? 0 : heads.count(row.cell(at));
  }
  return linked;
}

/// Unset if the punctuation does not explain the rows. Otherwise, whether it does so with no need
/// of linked names. `usual` is the same sample, split at a plain separator.
std::optional<bool> punctuation_fits(const Grid& grid, const Grid& usual) {
  const Rows rows =
      Rows(grid.rows).subspan(grid.rows.size() > 1 && grid.rows[0].filled() == 1 ? 1 : 0);
  const auto is_one_word = [](std::string_view cell) { return !contains(cell, " "); };
  const bool has_phrases = !all_in_column(rows, 0, is_one_word);
  const auto any_cell = [&](const auto& test) {
    return std::ranges::any_of(
        rows, [&](const Row& row) { return std::ranges::any_of(row.cells, test); });
  };
  if (is_list(grid.separator)) {
    const bool is_odd = any_cell([&](std::string_view cell) {
      return cell.find_first_of(",;:") != std::string_view::npos || cell.empty() ||
             (!has_phrases && !is_one_word(cell)) || (is_figure(cell) && contains(cell, "."));
    });
    const bool has_colons = usual.rows.back().cell(0).ends_with(':');
    if (is_odd || !(has_colons || distinct_in(rows, 0) == rows.size())) return std::nullopt;
    return has_colons && !has_phrases;
  }
  if (!all_in_column(rows, 1, [](std::string_view cell) { return !cell.empty(); }))
    return std::nullopt;
  if (grid.separator == kBrackets) {
    const auto is_open = [](std::string_view cell) {
      return cell.find_first_of("()[]") != std::string_view::npos;
    };
    return any_cell(is_open) ? std::nullopt : std::optional(true);
  }
  if (!has_phrases && usual.width > 1) return std::nullopt;
  const bool is_ragged = std::ranges::any_of(
      usual.rows, [&](const Row& row) { return row.cells.size() != usual.width; });
  const bool has_numbers =
      is_figure(usual.rows.back().cell(0)) && is_figure(usual.rows.back().cell(1));
  return usual.separator == ' ' && !has_numbers && (grid.separator == kArrow || is_ragged);
}

}  // namespace

std::size_t Row::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

bool is_counter(Rows rows, std::size_t column) {
  std::size_t next = !rows.empty() && rows[0].cell(column) == "0" ? 0 : 1;
  return all_in_column(rows, column, [&](auto cell) { return cell == std::to_string(next++); });
}

std::size_t distinct_in(Rows rows, std::size_t column) {
  std::unordered_set<std::string_view> values;
  for (const Row& row : rows) values.insert(row.cell(column));
  return values.size();
}

Grid::Grid(const Reading& reading, NameTest is_name)
    : is_whole(reading.sample.is_whole),
      is_signed(reading.sample.first_line() == kEdgeListSignature),
      is_name_(std::move(is_name)) {
  const ReadOptions& options = reading.options;
  const std::string_view first = reading.sample.first_line();
  if (first.starts_with("<NUMBER OF ")) marks = "<~";  // TNTP's metadata and comments
  if (!options.comments.empty()) marks = options.comments == "none" ? "" : options.comments;
  const bool is_declared = first.starts_with("sep=") && first.size() == 5;
  if (is_declared) separator = first.back();
  if (!options.separator.empty()) separator = separator_named(options.separator);
  if (is_declared || is_signed || !options.separator.empty()) {
    split(reading.sample);
  } else if (is_name_) {
    weigh_by_names(reading.sample);
  } else {
    weigh_separators(reading.sample);
    weigh_punctuation(reading.sample);
  }
  if (options.comments.empty() && marks == "#%" && !is_signed && !is_name_)
    admit_marked_rows(reading.sample);
}

void Grid::split(const Sample& sample) {
  std::vector<Row> found;
  RowSplitter splitter(separator);
  for (std::size_t index = 0; index < sample.lines.size(); ++index) {
    const std::size_t first = index;
    if (!is_row(sample.lines[index], index + 1)) continue;
    std::string record = sample.lines[index];
    bool is_closed = splitter.split(record);
    while (!is_closed && separator != ' ' && index < first + kMostTitleLines &&
           index + 1 < sample.lines.size())
      is_closed = splitter.split(record += '\n' + sample.lines[++index]);
    if (!is_closed) {  // it stays a row, for the reader to refuse
      record = sample.lines[index = first];
      std::erase(record, '"');
      splitter.split(record);
    }
    Row row{first + 1, {}};
    row.cells.reserve(splitter.cells().size());
    for (const std::string_view cell : splitter.cells()) row.cells.emplace_back(visible(cell));
    if (row.filled() > 0) found.push_back(std::move(row));
  }
  rows = std::move(found);
  width = commonest_width(rows);
}

void Grid::weigh_separators(const Sample& sample) {
  const bool is_all_marked = sample.first_line(marks).empty();  // it may be all hashtags
  const auto fit = [&](char tried) {
    Grid grid = *this;
    grid.separator = tried;
    if (is_all_marked) grid.marks.clear();
    const auto has_it = [&](const std::string& line) {
      return line.find(tried) != std::string::npos;
    };
    if (tried == ' ' || std::ranges::any_of(sample.lines, has_it)) grid.split(sample);
    return Fit(std::move(grid));
  };
  Fit blanks = fit(' ');
  Fit best = fit('\t');
  char rival = 0;
  for (const char tried : {';', ',', '|'}) {
    Fit other = fit(tried);
    const bool is_tie = other.split > 0 && other.even == best.even && other.split == best.split;
    // Commas within a semicolon table are decimal points, or have a space after them.
    const bool wins_tie = is_tie && tried == ',' && best.grid.separator == ';' &&
                          other.grid.width > best.grid.width && !blanks.has_cell_ending_in(',');
    if (is_tie && tried != '|') rival = wins_tie ? best.grid.separator : tried;
    if (std::pair(other.split, other.even) > std::pair(best.split, best.even) || wins_tie)
      best = std::move(other);
  }
  const bool takes_blanks = blanks_win(blanks, best);
  if (takes_blanks) {
    rival = best.splits_all && !blanks.has_numbers ? best.grid.separator : '\0';
  } else if (blanks.is_even && blanks.grid.rows.back().cells != best.grid.rows.back().cells &&
             !blanks.has_cell_ending_in(best.grid.separator)) {
    rival = ' ';
  }
  // Of two even tables, one may link no names at all, as "(0,0) (0,1)" does at its commas.
  const bool blanks_link =
      rival == ' ' && linked_names(best.grid) == 0 && linked_names(blanks.grid) > 0;
  if (blanks_link) rival = best.grid.separator;
  Grid& winner = (takes_blanks || blanks_link ? blanks : best).grid;
  separator = winner.separator;
  rival_separator = rival;
  if (!is_all_marked) rows = std::move(winner.rows);
  width = commonest_width(rows);
}

void Grid::weigh_punctuation(const Sample& sample) {
  std::optional<Grid> best;
  std::size_t most_linked = 0;
  const bool has_commas = std::ranges::any_of(
      sample.lines, [](const std::string& line) { return contains(line, ","); });
  for (const auto& [tried, signs] : {std::pair(kBrackets, "([{"),
                                     {kCommaList, has_commas ? ":>\t" : ":"},
                                     {kBlankList, ":"},
                                     {kArrow, ">-\x92"},
                                     {kGap, " "}}) {
    const auto signed_rows =
        std::ranges::count_if(rows, [&, any = signs, kind = tried](const Row& row) {
          const std::string_view line = trim(sample.lines[row.line - 1]);
          const std::string_view part = kind == kBrackets ? line.substr(0, 1) : line;
          return kind == kGap ? contains(line, "  ")
                              : std::ranges::any_of(std::string_view(any), [&](char sign) {
                                  return part.find(sign) != std::string_view::npos;
                                });
        });
    if (signed_rows == 0 || 2 * signed_rows < std::ssize(rows)) continue;
    Grid grid = *this;
    grid.separator = tried;
    grid.rival_separator = 0;
    grid.split(sample);
    const auto is_plain = grid.rows.empty() ? std::nullopt : punctuation_fits(grid, *this);
    if (!is_plain) continue;
    const std::size_t linked = linked_names(grid);
    if (best ? linked <= most_linked : linked + (*is_plain ? 1 : 0) <= linked_names(*this))
      continue;
    most_linked = linked;
    best = std::move(grid);
  }
  if (best) *this = std::move(*best);
}

void Grid::weigh_by_names(const Sample& sample) {
  std::pair<std::size_t, char> best{0, kNoSeparator};
  for (const char tried : {kNoSeparator, '\t', ';', ',', '|', ' '}) {
    separator = tried;
    split(sample);
    std::map<std::size_t, std::set<std::string_view>> names;
    for (const Row& row : rows) {
      for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (is_name_(row.cells[column])) names[column].insert(row.cells[column]);
      }
    }
    for (const auto& column : names) {
      if (column.second.size() > best.first) best = {column.second.size(), tried};
    }
    if (best.first == rows.size()) break;
  }
  separator = best.second;
  if (best.first > 0) return split(sample);
  rows.clear();
  weigh_separators(sample);  // so that the error can name a cell
}

bool Grid::marked_line_fits(std::string_view line) const {
  line = trim(line);
  RowSplitter splitter(separator);
  return line.size() > 1 && !is_blank(line[1]) && line[1] != line[0] && splitter.split(line) &&
         splitter.cells().size() >= 2 && (width == 0 || splitter.cells().size() == width);
}

bool Grid::is_row(std::string_view line, std::size_t number) const {
  if (!is_blank_or_marked(line, marks)) {
    if (is_digit(line[0]) || is_signed) return true;
    const bool is_rule = line.find_first_not_of("-=+|:,; \t") == std::string_view::npos &&
                         (contains(line, "--") || contains(line, "=="));
    return !is_rule && !(line.starts_with("sep=") && trim(line).size() == 5);
  }
  if (!is_name_) return number >= marked_rows_from_ && marked_line_fits(line);
  RowSplitter splitter(separator);
  return splitter.split(line) && !splitter.cells().empty() && is_name_(splitter.cells()[0]);
}

void Grid::admit_marked_rows(const Sample& sample) {
  const auto may_be_row = [&](const std::string& line) {
    return is_blank_or_marked(line, marks) && marked_line_fits(line);
  };
  const bool is_numbered =
      !rows.empty() && is_digits(rows.back().cell(0)) && is_digits(rows.back().cell(1));
  // A CSV file has no comments below its first row.
  const std::size_t in_csv =
      separator == ' ' || rows.empty() || is_numbered ? SIZE_MAX : rows.front().line;
  const bool has_marked = std::ranges::any_of(sample.lines, may_be_row);
  marked_rows_from_ = 1;
  if (has_marked) split(sample);
  if (std::ranges::any_of(rows, [](const Row& row) {
        return row.cell(1).size() > 1 && row.cell(1).starts_with('#');
      }))
    return;
  marked_rows_from_ = in_csv;
  if (has_marked) split(sample);
}

const Grid& grid_of(Reading& reading) {
  if (!reading.grid) reading.grid = std::make_shared<const Grid>(reading);
  return *reading.grid;
}

}  // namespace optiperc

#include "io/csv.hpp"

#include <fmt/core.h>

#include "io/sample.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// Past this, an open quote is a stray one and not a field with line breaks.
constexpr std::size_t kMostLinesInField = 1000;

}  // namespace

bool needs_formula_guard(std::string_view name) {
  const std::size_t first = name.find_first_not_of("' ");
  if (first == std::string_view::npos) return false;
  name.remove_prefix(first);
  if (name.front() == '-' && is_decimal_number(name)) return false;
  return std::string_view("=+-@\t\r").find(name.front()) != std::string_view::npos;
}

void write_quoted(Output& out, std::string_view text) {
  out << '"';
  for (const char letter : text) {
    if (letter == '"') out << '"';
    out << letter;
  }
  out << '"';
}

void write_csv_field(Output& out, std::string_view text) {
  if (text.find_first_of(",;\"\t\r\n") != std::string_view::npos || trim(text) != text ||
      is_blank_or_marked(text, "#%") || text.ends_with('}')) {
    return write_quoted(out, text);
  }
  out << text;
}

void CsvNames::write(Output& out, std::string_view name) {
  if (raw_ || !needs_formula_guard(name)) return write_csv_field(out, name);
  ++guarded_;
  write_csv_field(out, "'" + std::string(name));
}

void CsvNames::note_guarded(const Monitor& monitor) const {
  if (guarded_ == 0) return;
  note(monitor, fmt::format("{} that a spreadsheet would run as a formula got a leading "
                            "apostrophe in the CSV; --raw-names turns this off",
                            count_of(guarded_, "name")));
}

void FieldSplitter::skip_padding(std::string_view& rest) const {
  while (!rest.empty() && is_blank(rest.front()) && (separator_ != '\t' || rest.front() == ' ')) {
    rest.remove_prefix(1);
  }
}

std::string_view FieldSplitter::take_bare(std::string_view& rest) const {
  std::size_t length = 0;
  while (length < rest.size() &&
         (separator_ == ' ' ? !is_blank(rest[length]) : rest[length] != separator_)) {
    ++length;
  }
  const std::string_view field = trim(rest.substr(0, length));
  rest.remove_prefix(length);
  return field;
}

bool FieldSplitter::take_quoted(std::string_view& rest) {
  const std::string_view whole = rest;
  const std::size_t begin = unquoted_.size();
  do {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) return false;
    // After a doubled quote, `rest` starts at its second half, which is kept.
    const std::size_t skip = rest.data() == whole.data() ? 1 : 0;
    unquoted_ += rest.substr(skip, close - skip);
    rest.remove_prefix(close + 1);
  } while (rest.starts_with('"'));

  if (separator_ != ' ') skip_padding(rest);
  if (rest.empty() || rest.front() == separator_ || (separator_ == ' ' && rest.front() == '\t')) {
    fields_.push_back(std::string_view(unquoted_).substr(begin));
  } else {
    rest = whole;  // text follows the quotes, so they belong to the name
    fields_.push_back(take_bare(rest));
  }
  return true;
}

bool FieldSplitter::split(std::string_view line) {
  fields_.clear();
  unquoted_.clear();
  unquoted_.reserve(2 * line.size());  // so that views into it stay valid
  while (true) {
    skip_padding(line);
    if (line.empty() && separator_ == ' ') return true;
    if (!line.starts_with('"')) {
      fields_.push_back(take_bare(line));
    } else if (!take_quoted(line)) {
      return false;
    }
    if (line.empty()) return true;
    line.remove_prefix(1);
  }
}

void FieldSplitter::split_record(std::string_view line, LineReader& reader) {
  if (split(line)) return;
  const std::size_t first_line = reader.number();
  record_ = line;
  do {
    if (reader.number() - first_line > kMostLinesInField ||
        record_.size() > LineReader::kLongestLine || !reader.next(line)) {
      reader.fail_at(first_line, "a quote opens here and never closes");
    }
    record_ += '\n';
    record_ += line;
  } while (line.find('"') == std::string_view::npos || !split(record_));
}

}  // namespace optiperc

#include "io/bytes/field_splitter.hpp"

#include "support/text.hpp"

namespace optiperc {
namespace {

/// Past this, an open quote is a stray one and not a field with line breaks.
constexpr std::size_t kMostLinesInField = 1000;

}  // namespace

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

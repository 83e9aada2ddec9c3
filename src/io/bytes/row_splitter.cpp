#include "io/bytes/row_splitter.hpp"

#include <algorithm>
#include <array>

#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

constexpr auto kSeparatorNames =
    std::to_array<std::pair<char, std::string_view>>({{' ', "space"},
                                                      {'\t', "tab"},
                                                      {',', "comma"},
                                                      {';', "semicolon"},
                                                      {kBrackets, "brackets"},
                                                      {kArrow, "arrow"},
                                                      {kGap, "gap"},
                                                      {kCommaList, "comma-list"},
                                                      {kBlankList, "space-list"}});

/// Up to the first of `marks` that occurs, which is dropped too.
std::string_view take_until(std::string_view& text, std::initializer_list<std::string_view> marks) {
  for (const std::string_view mark : marks) {
    if (const std::size_t at = text.find(mark); at != std::string_view::npos)
      return trim(std::exchange(text, trim(text.substr(at + mark.size()))).substr(0, at));
  }
  return std::exchange(text, {});
}

std::string_view unwrapped(std::string_view text, std::string_view opens, std::string_view closes) {
  while (text.size() > 1 && contains(opens, text.substr(0, 1)) &&
         closes[opens.find(text.front())] == text.back())
    text = trim(text.substr(1, text.size() - 2));
  return text;
}

}  // namespace

std::string_view RowSplitter::plain(std::string_view line) {
  if (separator_ == kNoSeparator) return line;
  if (!is_punctuation(separator_)) return without_attributes(line);
  tabbed_.clear();
  const auto add = [&](std::string_view cell) { (tabbed_ += unwrapped(cell, "'", "'")) += '\t'; };
  line = trim(line);
  if (separator_ == kArrow) add(take_until(line, {"<->", "-->", "->", "=>", "→", " -- ", " - "}));
  if (is_list(separator_)) add(take_until(line, {": ", ":\t", "->", "\t", ":"}));
  if (separator_ == kBrackets || is_list(separator_)) {
    if (line.ends_with(',')) line.remove_suffix(1);
    line = unwrapped(line, "([{", ")]}");
  }
  const bool at_commas =
      separator_ == kCommaList || (separator_ == kBrackets && contains(line, ","));
  for (line = without_attributes(line); !trim(line).empty();) {
    add(at_commas                                    ? take_until(line, {","})
        : separator_ == kGap || separator_ == kArrow ? take_until(line, {"  "})
                                                     : take_word(line));
  }
  if (!tabbed_.empty()) tabbed_.pop_back();
  return tabbed_;
}

Cells RowSplitter::cells() const {
  const Cells cells = fields_.fields();
  if (separator_ != ' ' || cells.size() <= 2) return cells;
  return {cells.begin(), std::find(cells.begin() + 2, cells.end(), "#")};
}

std::string_view without_attributes(std::string_view line) {
  const std::size_t open = trim(line).ends_with('}') ? line.find('{') : std::string_view::npos;
  const bool is_dictionary = open != std::string_view::npos && open > 0 &&
                             contains(" \t,;|", line.substr(open - 1, 1)) &&
                             contains("}'\"", line.substr(open + 1, 1));
  return is_dictionary ? line.substr(0, open - 1) : line;
}

std::string separator_name(char separator) {
  for (const auto& [known, name] : kSeparatorNames) {
    if (known == separator) return std::string(name);
  }
  return {separator};
}

char separator_named(std::string_view name) {
  for (const auto& [separator, known] : kSeparatorNames) {
    if (known == name) return separator;
  }
  if (name == "\\t") return '\t';
  if (name.size() == 1 && !contains("\"\n", name) && !is_digit(name[0])) return name[0];
  throw OptionError(
      "expected space, tab, comma, semicolon or one character as the separator, or brackets, "
      "arrow, gap, comma-list or space-list; found " +
      quote(name));
}

}  // namespace optiperc

#pragma once

// From a line to its cells: at a separator, or at the punctuation with which programs print pairs
// and lists.

#include <span>

#include "io/bytes/field_splitter.hpp"

namespace optiperc {

// Separators that are not one character. No text has these codes, as they mark it as binary.
constexpr char kBrackets = 1;   ///< (a, b)
constexpr char kArrow = 2;      ///< Oak Hill -> Elm Park
constexpr char kGap = 3;        ///< two blanks or more
constexpr char kCommaList = 4;  ///< a: b, c
constexpr char kBlankList = 5;  ///< a: b c
/// The whole line is one cell.
constexpr char kNoSeparator = '\n';

constexpr bool is_punctuation(char separator) { return separator >= 1 && separator <= kBlankList; }
constexpr bool is_list(char separator) {
  return separator == kCommaList || separator == kBlankList;
}

std::string separator_name(char separator);
/// Throws OptionError unless it is a name that `separator_name` gives, or one character.
char separator_named(std::string_view name);

/// Without the attribute dictionary that networkx appends.
std::string_view without_attributes(std::string_view line);

using Cells = std::span<const std::string_view>;

/// A FieldSplitter that also knows punctuation, attributes and comments at a line's end.
class RowSplitter {
 public:
  explicit RowSplitter(char separator)
      : separator_(separator), fields_(is_punctuation(separator) ? '\t' : separator) {}

  /// False if a quoted cell is still open at the end.
  bool split(std::string_view line) { return fields_.split(plain(line)); }
  /// Takes further lines from `reader` while a quoted cell is open.
  Cells split_record(std::string_view line, LineReader& reader) {
    fields_.split_record(plain(line), reader);
    return cells();
  }
  /// Valid until the next split, and as long as the line is.
  [[nodiscard]] Cells cells() const;

 private:
  std::string_view plain(std::string_view line);

  char separator_;
  FieldSplitter fields_;
  /// The line with tabs for its punctuation.
  std::string tabbed_;
};

}  // namespace optiperc

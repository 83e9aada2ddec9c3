#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/line_reader.hpp"
#include "io/output.hpp"

namespace optiperc {

/// Writes names as CSV fields. One that a spreadsheet would run as a formula gets a leading
/// apostrophe, unless `raw`.
class CsvNames {
 public:
  explicit CsvNames(bool raw) : raw_(raw) {}

  void write(Output& out, std::string_view name);
  /// Says how many were guarded, if any.
  void note_guarded(const Monitor& monitor) const;

 private:
  bool raw_;
  std::size_t guarded_ = 0;
};

/// A name that looks guarded is guarded again, so that no two names are written alike.
bool needs_formula_guard(std::string_view name);

void write_quoted(Output& out, std::string_view text);
/// In quotes only if it needs them.
void write_csv_field(Output& out, std::string_view text);

/// Splits a line into fields as RFC 4180 does. A separator of ' ' stands for any run of blanks.
class FieldSplitter {
 public:
  explicit FieldSplitter(char separator) : separator_(separator) {}

  /// False if a quoted field is still open at the end.
  bool split(std::string_view line);
  /// Takes further lines from `reader` while a quoted field is open.
  void split_record(std::string_view line, LineReader& reader);

  /// Valid until the next split, and as long as the line is.
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }

 private:
  std::string_view take_bare(std::string_view& rest) const;
  bool take_quoted(std::string_view& rest);
  void skip_padding(std::string_view& rest) const;

  char separator_;
  std::vector<std::string_view> fields_;
  std::string unquoted_;
  std::string record_;
};

}  // namespace optiperc

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/bytes/line_reader.hpp"

namespace optiperc {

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

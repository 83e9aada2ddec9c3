#pragma once

#include <string>
#include <vector>

#include "io/bytes/byte_stream.hpp"

namespace optiperc {

/// The start of a text, from which its format and layout are worked out.
struct Sample {
  Sample() = default;
  explicit Sample(ByteStream& stream);

  /// The first line that is neither blank nor starts with one of `marks`, trimmed.
  [[nodiscard]] std::string_view first_line(std::string_view marks = {}) const;

  /// From the first letter that is not blank.
  std::string head;
  /// Line n is entry n - 1.
  std::vector<std::string> lines;
  bool is_whole = false;
};

/// True if it is blank or starts with one of `marks`.
bool is_blank_or_marked(std::string_view line, std::string_view marks);

}  // namespace optiperc

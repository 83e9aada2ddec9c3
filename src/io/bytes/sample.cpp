#include "io/bytes/sample.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace optiperc {

Sample::Sample(ByteStream& stream) {
  constexpr std::size_t kMostBytes = std::size_t{1} << 20;
  constexpr std::size_t kMostLines = 5000;
  std::string_view text = stream.peek(kMostBytes);
  head = text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()), 4096);
  const bool has_ended = text.size() < kMostBytes;
  while (!text.empty() && lines.size() < kMostLines) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    if (length == text.size() && !has_ended && !lines.empty()) break;
    lines.emplace_back(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  is_whole = has_ended && text.empty();
}

std::string_view Sample::first_line(std::string_view marks) const {
  for (const std::string& line : lines) {
    if (!is_blank_or_marked(line, marks)) return trim(line);
  }
  return {};
}

bool is_blank_or_marked(std::string_view line, std::string_view marks) {
  line = trim(line);
  return line.empty() || contains(marks, line.substr(0, 1));
}

}  // namespace optiperc

#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#include "graph/name_table.hpp"
#include "io/bytes/line_reader.hpp"

namespace optiperc {

/// Reads a whole number that is its own name code, and moves past it. Eight digits are converted
/// at once, as a loop over them ends in a mispredicted branch.
inline bool take_plain_number(const char*& at, NameCode& code) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t digits = 0;
  std::memcpy(&digits, at, sizeof digits);
  digits ^= 0x3030303030303030;
  const std::uint64_t others = (digits | (digits + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0;
  const int length = std::countr_zero(others) / 8;
  if (length == 0 || (*at == '0' && length > 1)) return false;
  digits <<= 64 - 8 * length;
  digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
  digits = (digits * 10000 + (digits >> 32)) & 0xffffffff;
  for (at += length; length == 8 && *at >= '0' && *at <= '9' && digits < kFirstTextCode; ++at) {
    digits = digits * 10 + static_cast<std::uint64_t>(*at - '0');
  }
  code = static_cast<NameCode>(digits);
  return digits < kFirstTextCode;
}

/// Moves past the rest of a line, if that has no quote and exactly this many separators.
inline bool skip_other_columns(const char*& at, char separator, std::size_t separators) {
  if (*at != '\n' && *at != separator) return false;
  for (; *at != '\n' && *at != '"'; ++at) separators -= *at == separator ? 1 : 0;
  return *at++ == '\n' && separators == 0;
}

/// Calls `add(from, to)` for as long as the lines start with two plain numbers and have
/// `separators` in all, as in nearly all large files. Any other line is left for the caller.
template <class Add>
void take_number_pairs(LineReader& reader, char separator, std::size_t separators, const Add& add) {
  for (auto lines = reader.whole_lines(); !lines.empty(); lines = reader.whole_lines()) {
    const char* const end = lines.data() + lines.size();
    const char* line = lines.data();
    std::size_t count = 0;
    for (const char* at = line; line != end; line = at, ++count) {
      NameCode from = 0;
      NameCode to = 0;
      const bool is_pair = take_plain_number(at, from) && *at++ == separator &&
                           take_plain_number(at, to) &&
                           skip_other_columns(at, separator, separators - 1);
      if (!is_pair) break;
      add(from, to);
    }
    reader.skip(static_cast<std::size_t>(line - lines.data()), count);
    if (line != end) return;
  }
}

}  // namespace optiperc

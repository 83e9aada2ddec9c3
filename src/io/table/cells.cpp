#include "io/table/cells.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "support/text.hpp"

namespace optiperc {

std::string_view visible(std::string_view cell) {
  if (cell.empty() || ((cell.front() | cell.back()) & 0x80) == 0) return cell;
  for (std::size_t before = 0; before != cell.size(); cell = trim(cell)) {
    before = cell.size();
    for (const std::string_view space : {"\u00a0", "\u200b", "\u202f"}) {
      if (cell.starts_with(space)) cell.remove_prefix(space.size());
      if (cell.ends_with(space)) cell.remove_suffix(space.size());
    }
  }
  return cell;
}

std::optional<double> real_in(std::string_view cell) {
  if (const auto whole = parse_number<std::uint32_t>(cell)) return *whole;
  std::string dotted(visible(cell).substr(cell.starts_with('+') ? 1 : 0));
  std::ranges::replace(dotted, ',', '.');
  const auto value = parse_number<double>(dotted);
  if (value && std::isfinite(*value)) return value;
  // An id such as 1e999 is past a double's range.
  return is_decimal_number(dotted) ? std::optional(HUGE_VAL) : std::nullopt;
}

std::optional<std::string> respelt_whole_number(std::string_view text) {
  const std::string sign = text.starts_with('-') ? "-" : "";
  text.remove_prefix(sign.size());
  const std::size_t exponent_at = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = std::min(text.find('.'), exponent_at);
  const std::string_view decimals =
      text.substr(point, exponent_at - point).substr(point < exponent_at ? 1 : 0);
  std::string digits = std::string(text.substr(0, point)).append(decimals);
  if (point == text.size() || point == 0 || !is_digits(digits) || (point > 1 && text[0] == '0'))
    return std::nullopt;

  std::size_t length = point;
  if (exponent_at < text.size()) {
    // Programs write the sign; "2E4" is more likely a name.
    const auto exponent = text.substr(exponent_at + 1).starts_with('+')
                              ? parse_number<std::uint8_t>(text.substr(exponent_at + 2))
                              : std::nullopt;
    if (!exponent) return std::nullopt;
    length += *exponent;
  }
  if (digits.find_first_not_of('0', length) != std::string::npos) return std::nullopt;
  digits.resize(length, '0');
  return sign + digits;
}

bool is_missing_mark(std::string_view cell) {
  return cell.size() <= 4 && !cell.empty() && !is_digit(cell[0]) &&
         is_one_of(cell,
                   {"NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "\\N", "nan", "null", "None"});
}

std::optional<bool> is_nonzero(std::string_view cell) {
  if (cell.size() == 1 && is_digit(cell[0])) return cell[0] != '0';
  if (is_figure(cell)) return cell.find_first_of("123456789") < cell.find_first_of("eE");
  if (is_one_of(cell, {"TRUE", "True", "true"})) return true;
  const bool is_none = is_one_of(
      cell, {"", "NA", "NaN", "nan", "FALSE", "False", "false", "inf", "Inf", "INF", "Infinity"});
  return is_none ? std::optional(false) : std::nullopt;
}

}  // namespace optiperc

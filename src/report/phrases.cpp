#include "report/phrases.hpp"

#include <fmt/core.h>

#include <cmath>

namespace optiperc {

std::string grouped(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t place = digits.size(); place > 3;) digits.insert(place -= 3, ",");
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string rounded(double number) {
  if (number >= 1000 && number < 1e18)
    return grouped(static_cast<std::uint64_t>(std::round(number)));
  return fmt::format("{:.4g}", number);
}

std::string percent(double share) {
  // Nearly all must not read as all.
  return fmt::format("{:.{}g}%", 100 * share, share > 0.999 && share < 1 ? 9 : 3);
}

}  // namespace optiperc

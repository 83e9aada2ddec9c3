#include "support/choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

std::size_t edit_distance(std::string_view first, std::string_view second) {
  std::vector<std::size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : first) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 1; at < row.size(); ++at) {
      const std::size_t replaced = diagonal + (letter == second[at - 1] ? 0 : 1);
      diagonal = std::exchange(row[at], std::min({replaced, row[at] + 1, row[at - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string_view nearest_name(std::string_view text, std::span<const std::string_view> names) {
  const std::string typed = lower_case(text.substr(0, 64));
  return std::ranges::min(names, {},
                          [&](std::string_view name) { return edit_distance(typed, name); });
}

std::size_t choose(std::string_view noun, std::string_view text,
                   std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, text);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw OptionError(fmt::format("unknown {} {}; the nearest is \"{}\". Choose from {}.", noun,
                                quote(text), nearest_name(text, names), list_of(names)));
}

std::uint64_t whole_number_between(std::string_view text, std::uint64_t least, std::uint64_t most) {
  auto number = parse_number<std::uint64_t>(text);
  // Scientists write a million as 1e6.
  if (const double real = parse_number<double>(text).value_or(-1);
      !number && real >= 0 && real < 1e15 && real == std::floor(real)) {
    number = static_cast<std::uint64_t>(real);
  }
  if (number && *number >= least && *number <= most) return *number;
  throw OptionError(
      fmt::format("expected a whole number from {} to {}; found {}", least, most, quote(text)));
}

bool yes_or_no(std::string_view text) {
  if (is_one_of(text, {"yes", "true", "no", "false"})) return text == "yes" || text == "true";
  throw OptionError("expected yes or no; found " + quote(text));
}

double real_number(std::string_view text, double least, double most) {
  const auto number = parse_number<double>(text);
  if (number && *number >= least && *number <= most) return *number;
  const bool is_bounded = most < std::numeric_limits<double>::max();
  throw OptionError(fmt::format("expected a number from {}{}; found {}", least,
                                is_bounded ? fmt::format(" to {}", most) : "", quote(text)));
}

}  // namespace optiperc

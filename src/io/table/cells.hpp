#pragma once

// What one cell of a table says, however people and programs spell it.

#include <optional>
#include <string>
#include <string_view>

namespace optiperc {

/// Without the no-break and zero-width spaces at its ends.
std::string_view visible(std::string_view cell);
/// A number with a decimal point or a decimal comma.
std::optional<double> real_in(std::string_view cell);
inline bool is_figure(std::string_view cell) { return real_in(cell).has_value(); }
/// The digits of a whole number that is spelt as a decimal: "22" for "22.0", "100000" for "1e+05".
std::optional<std::string> respelt_whole_number(std::string_view text);
/// NA, NULL and the other ways to write that there is no value.
bool is_missing_mark(std::string_view cell);
/// Whether a matrix entry is an edge; unset if it is not a number.
std::optional<bool> is_nonzero(std::string_view cell);

}  // namespace optiperc

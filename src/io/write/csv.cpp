#include "io/write/csv.hpp"

#include <fmt/core.h>

#include "io/bytes/sample.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {

bool needs_formula_guard(std::string_view name) {
  const std::size_t first = name.find_first_not_of("' ");
  if (first == std::string_view::npos) return false;
  name.remove_prefix(first);
  if (name.front() == '-' && is_decimal_number(name)) return false;
  return std::string_view("=+-@\t\r").find(name.front()) != std::string_view::npos;
}

void write_quoted(Output& out, std::string_view text) {
  out << '"';
  for (const char letter : text) {
    if (letter == '"') out << '"';
    out << letter;
  }
  out << '"';
}

void write_csv_field(Output& out, std::string_view text) {
  if (text.find_first_of(",;\"\t\r\n") != std::string_view::npos || trim(text) != text ||
      is_blank_or_marked(text, "#%") || text.ends_with('}')) {
    return write_quoted(out, text);
  }
  out << text;
}

void CsvNames::write(Output& out, std::string_view name) {
  if (raw_ || !needs_formula_guard(name)) return write_csv_field(out, name);
  ++guarded_;
  write_csv_field(out, "'" + std::string(name));
}

void CsvNames::note_guarded(const Monitor& monitor) const {
  if (guarded_ == 0) return;
  note(monitor, fmt::format("{} that a spreadsheet would run as a formula got a leading "
                            "apostrophe in the CSV; --raw-names turns this off",
                            count_of(guarded_, "name")));
}

}  // namespace optiperc

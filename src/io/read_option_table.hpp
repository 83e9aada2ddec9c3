#pragma once

#include <span>
#include <string_view>

#include "optiperc/read.hpp"

namespace optiperc {

/// One member of ReadOptions, under the name that it has on the command line.
struct ReadOptionEntry {
  std::string_view name;
  /// Empty for a switch, which is set with no text or with "yes".
  std::string_view value_name;
  std::string_view help;
  /// Throws OptionError with the cause; the caller knows the place.
  void (*set)(ReadOptions& options, std::string_view text);
};

std::span<const ReadOptionEntry> read_option_table();

}  // namespace optiperc

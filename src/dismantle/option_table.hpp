#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "optiperc/options.hpp"

namespace optiperc {

/// Empty where an option is unset.
using OptionValue = std::variant<std::monostate, std::uint64_t, double, std::string, bool>;

/// One member of Options, under the name that it has on the command line, in configs and in Python.
struct OptionEntry {
  std::string_view name;
  /// Empty for a switch, which takes no text, "yes" or "no".
  std::string_view value_name;
  std::string_view help;
  /// Throws OptionError with the cause; the caller knows the place.
  void (*set)(Options& options, std::string_view text);
  OptionValue (*get)(const Options& options, NodeCount nodes);
};

std::span<const OptionEntry> option_table();
const OptionEntry& find_option(std::string_view name);

/// As JSON and Python spell it: "time_limit" for "time-limit".
std::string key_of(std::string_view name);

std::string_view name_of(Backend backend);
std::string_view name_of(Reinsertion rule);

}  // namespace optiperc

#include "cli/shared_flags.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dismantle/option_table.hpp"

namespace optiperc::cli {

Flags joined(std::initializer_list<Flags> groups) {
  Flags all;
  for (const Flags& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Flags input_flags() { return {}; }

LoadedGraph load_input(const Arguments& arguments, Console& console) {
  const ReadOptions options{.threads = options_from(arguments).threads};
  return load_graph(arguments.text(kGraphOperand.name), options, console.monitor());
}

Flags option_flags(std::initializer_list<std::string_view> names) {
  Flags flags;
  for (const OptionEntry& option : option_table()) {
    if (names.size() == 0 || std::ranges::find(names, option.name) != names.end()) {
      flags.push_back({option.name, option.value_name, std::string(option.help)});
    }
  }
  return flags;
}

Options options_from(const Arguments& arguments) {
  Options options;
  for (const OptionEntry& option : option_table()) {
    arguments.with(option.name, [&](std::string_view text) { option.set(options, text); });
  }
  return options;
}

Flag raw_names_flag() {
  return {"raw-names", "", "Do not guard names that a spreadsheet would run as formulas"};
}

void forbid_both(const Arguments& arguments, std::string_view first, std::string_view second) {
  if (arguments.has(first) && arguments.has(second)) {
    throw OptionError(fmt::format("--{} and --{} cannot be used together", first, second));
  }
}

}  // namespace optiperc::cli

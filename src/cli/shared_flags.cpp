#include "cli/shared_flags.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "dismantle/option_table.hpp"
#include "io/read_option_table.hpp"

namespace optiperc::cli {

Flags joined(std::initializer_list<Flags> groups) {
  Flags all;
  for (const Flags& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Flags input_flags() {
  Flags flags;
  for (const ReadOptionEntry& option : read_option_table()) {
    flags.push_back({.name = option.name,
                     .value_name = option.value_name,
                     .help = std::string(option.help),
                     .group = "Reading the file"});
  }
  return flags;
}

LoadedGraph load_input(const Arguments& arguments, Console& console) {
  ReadOptions options{.threads = options_from(arguments, "transmission").threads};
  for (const ReadOptionEntry& option : read_option_table()) {
    arguments.with(option.name, [&](std::string_view text) { option.set(options, text); });
  }
  const std::string path = arguments.text(kGraphOperand.name);
  return load_graph(open_file(path), path, options, console.monitor());
}

void forbid_overwriting_input(const Arguments& arguments, const std::filesystem::path& output) {
  if (std::error_code missing;
      std::filesystem::equivalent(arguments.text(kGraphOperand.name), output, missing)) {
    throw OptionError(output.string() +
                      " is the input, and would lose its attributes; choose another name");
  }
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

Options options_from(const Arguments& arguments, std::string_view except) {
  Options options;
  for (const OptionEntry& option : option_table()) {
    if (option.name == except) continue;
    arguments.with(option.name, [&](std::string_view text) { option.set(options, text); });
  }
  return options;
}

Flags parameter_flags(const std::vector<Parameter>& parameters) {
  Flags flags;
  for (const Parameter& parameter : parameters) {
    flags.push_back({parameter.name, parameter.is_whole ? "N" : "X", std::string(parameter.help),
                     parameter.is_required});
  }
  return flags;
}

Parameters parameters_from(const Arguments& arguments, const std::vector<Parameter>& parameters) {
  Parameters values;
  for (const Parameter& parameter : parameters) {
    arguments.with(parameter.name, [&](std::string_view text) {
      values.emplace(parameter.name, parameter.parse(text));
    });
  }
  return values;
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

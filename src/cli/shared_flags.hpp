#pragma once

// The operands and flags that several commands have, each with the code that reads it.

#include <initializer_list>
#include <vector>

#include "cli/command.hpp"
#include "io/load.hpp"
#include "optiperc/options.hpp"
#include "support/parameters.hpp"

namespace optiperc::cli {

using Flags = std::vector<Flag>;

Flags joined(std::initializer_list<Flags> groups);

constexpr Operand kGraphOperand{"GRAPH", "A network file, or - for standard input"};
Flags input_flags();
LoadedGraph load_input(const Arguments& arguments, Console& console);
void forbid_overwriting_input(const Arguments& arguments, const std::filesystem::path& output);

/// The named rows of the option table, or all of them.
Flags option_flags(std::initializer_list<std::string_view> names = {});
/// `except` names a flag that the command gives another meaning.
Options options_from(const Arguments& arguments, std::string_view except = {});

Flags parameter_flags(const std::vector<Parameter>& parameters);
Parameters parameters_from(const Arguments& arguments, const std::vector<Parameter>& parameters);

Flag raw_names_flag();
/// Throws OptionError if both were given.
void forbid_both(const Arguments& arguments, std::string_view first, std::string_view second);

}  // namespace optiperc::cli

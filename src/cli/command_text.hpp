#pragma once

// Commands as a user could paste them into a shell: the one that ran, and one that would work.

#include <string>

#include "cli/command.hpp"
#include "support/remedy.hpp"

namespace optiperc::cli {

/// The option of `expanded` gets that value, unquoted.
std::string command_text(const Command& command, const Arguments& arguments,
                         const Remedy& expanded = {});

/// With the remedy, and with those of any errors that follow from it. Empty if one has none.
std::string mended_command_text(const Command& command, Arguments arguments, Remedy remedy);

}  // namespace optiperc::cli

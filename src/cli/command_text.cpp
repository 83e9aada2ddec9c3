#include "cli/command_text.hpp"

#include "support/text.hpp"

namespace optiperc::cli {

std::string command_text(const Command& command, const Arguments& arguments,
                         const Remedy& expanded) {
  std::string text = "optiperc " + std::string(command.parent) +
                     (command.parent.empty() ? "" : " ") + std::string(command.name);
  for (const Operand& operand : command.operands) {
    if (arguments.has(operand.name)) text += ' ' + shell_word(arguments.text(operand.name));
  }
  for (const Flag& flag : command.flags) {
    if (!arguments.has(flag.name)) continue;
    text.append(" --").append(flag.name);
    const std::string value = arguments.text(flag.name);
    if (flag.value_name.empty()) continue;
    text += value.starts_with('-') && value != "-" ? '=' : ' ';
    text += flag.name == expanded.option ? expanded.value.value_or("") : shell_word(value);
  }
  return text;
}

std::string mended_command_text(const Command& command, Arguments arguments, Remedy remedy) {
  Remedy expanded;
  // More remedies than flags would be going round in a circle.
  for (std::size_t step = 0; step < command.flags.size(); ++step) {
    arguments.erase(remedy.option);
    // Standard input stands in for the pipe that the shell will open.
    if (remedy.value) arguments.set(remedy.option, remedy.is_shell_text ? "-" : *remedy.value);
    if (remedy.is_shell_text) expanded = remedy;
    try {
      if (command.check) command.check(arguments);
      return command_text(command, arguments, expanded);
    } catch (const Remedy& next) {
      remedy = next;
    } catch (const Error&) {
      break;
    }
  }
  return {};
}

}  // namespace optiperc::cli

#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "cli/console.hpp"
#include "optiperc/error.hpp"
#include "support/remedy.hpp"

namespace optiperc::cli {

/// What the user typed, by the name of each operand and flag.
class Arguments {
 public:
  void set(std::string_view name, std::string value) { values_.emplace(name, std::move(value)); }

  void erase(const std::string& name) { values_.erase(name); }

  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  [[nodiscard]] std::string text(std::string_view name, std::string_view fallback = {}) const {
    return has(name) ? values_.find(name)->second : std::string(fallback);
  }

  /// Calls `use(text)` if the flag was given, and puts the flag's name on any OptionError.
  void with(std::string_view name, const std::function<void(std::string_view)>& use) const {
    try {
      if (has(name)) use(text(name));
    } catch (const Mendable<OptionError>& error) {
      throw Mendable<OptionError>("--" + std::string(name) + ": " + error.what(), error);
    } catch (const OptionError& error) {
      throw OptionError("--" + std::string(name) + ": " + error.what());
    }
  }

  /// All of them as one command, for a report to show.
  std::string command;

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

struct Flag {
  std::string_view name;
  /// Empty for a switch.
  std::string_view value_name;
  std::string help;
  bool is_required = false;
  std::string_view group = "Options";
};

struct Operand {
  std::string_view name;
  std::string_view help;
  bool is_required = true;
};

/// A command as data, so that only one file needs the parsing library.
struct Command {
  std::string_view name;
  std::string_view summary;
  std::vector<Operand> operands{};
  std::vector<Flag> flags{};
  std::string epilogue{};
  /// Throws for whatever is wrong without reading a file. It comes before `run`.
  std::function<void(const Arguments&)> check{};
  std::function<void(const Arguments&, Console&)> run{};
  std::vector<Command> subcommands{};
  /// Of a subcommand's subcommand.
  std::string_view parent{};
};

Command dismantle_command();
Command seed_command();
Command scores_command();
Command evaluate_command();
Command info_command();
Command generate_command();
Command compare_command();
Command convert_command();
Command run_command();
Command report_command();
Command theory_command();

}  // namespace optiperc::cli

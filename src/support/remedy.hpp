#pragma once

// Errors that know which change of an option gets past them, so that a front can show it.

#include <optional>
#include <string>
#include <utility>

namespace optiperc {

struct Remedy {
  /// By its name on the command line.
  std::string option;
  /// Unset leaves the option out.
  std::optional<std::string> value{};
  /// The value is for a shell to expand.
  bool is_shell_text = false;
};

/// An Error or an OptionError, which can be caught as its Remedy too.
template <class Failure>
struct Mendable : Failure, Remedy {
  Mendable(const std::string& message, Remedy remedy)
      : Failure(message), Remedy(std::move(remedy)) {}
};

}  // namespace optiperc

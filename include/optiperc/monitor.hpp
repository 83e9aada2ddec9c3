#pragma once

#include <atomic>
#include <functional>
#include <string_view>

namespace optiperc {

/// How a long call talks to its caller; the library never prints. Every member is optional.
/// The callbacks run on the calling thread.
struct Monitor {
  /// Something that the user should know, as one line of text.
  std::function<void(std::string_view message)> on_note{};
  /// A rough share of the named phase that is done, from 0 to 1.
  std::function<void(std::string_view phase, double done)> on_progress{};
  /// Set it from any thread or a signal handler, and the call throws Interrupted. The method
  /// `best` returns its best answer so far instead.
  const std::atomic<bool>* cancel = nullptr;
};

}  // namespace optiperc

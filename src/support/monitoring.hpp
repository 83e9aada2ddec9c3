#pragma once

#include <string_view>

#include "optiperc/error.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

inline bool is_cancelled(const Monitor& monitor) {
  return monitor.cancel != nullptr && monitor.cancel->load(std::memory_order_relaxed);
}

/// Safe on any thread.
inline void throw_if_cancelled(const Monitor& monitor) {
  if (is_cancelled(monitor)) throw Interrupted();
}

inline void note(const Monitor& monitor, std::string_view message) {
  if (monitor.on_note) monitor.on_note(message);
}

/// For a step whose notes would puzzle a user who did not ask for it.
inline Monitor without_notes(Monitor monitor) {
  monitor.on_note = nullptr;
  return monitor;
}

/// Also a point where the call can be cancelled.
inline void report_progress(const Monitor& monitor, std::string_view phase, double done) {
  throw_if_cancelled(monitor);
  if (monitor.on_progress) monitor.on_progress(phase, done);
}

inline double share(std::size_t part, std::size_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace optiperc

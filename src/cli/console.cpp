#include "cli/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "cli/interrupt.hpp"
#include "support/text.hpp"

namespace optiperc::cli {
namespace {

void to_standard_error(const std::string& text) {
  static_cast<void>(std::fputs(text.c_str(), stderr));  // there is nowhere to report a failure
}

}  // namespace

Console::Console() : out_(STDOUT_FILENO, "standard output", monitor_) {
  monitor_.on_note = [this](std::string_view message) { say(message); };
  monitor_.cancel = &interrupt_flag();
  if (isatty(STDERR_FILENO) == 1) {
    monitor_.on_progress = [this](std::string_view phase, double done) { draw_bar(phase, done); };
  }
}

void Console::say(std::string_view message) {
  erase_bar();
  said_.emplace_back(message);
  to_standard_error("optiperc: " + printable(message) + '\n');
}

void Console::save(const OutputFolder& folder, std::span<const OutputFile> files) const {
  const GentleInterrupts so_that_partial_files_are_removed;
  write_into(folder, files, monitor_);
}

void Console::draw_bar(std::string_view phase, double done) {
  const double now = watch_.seconds();
  if (now < next_drawing_) return;
  next_drawing_ = now + 0.1;
  constexpr double kWidth = 30;
  done = std::clamp(done, 0.0, 1.0);
  to_standard_error(fmt::format("\r{:<12} [{:<30}] {:3.0f}%  {:.0f} s\x1b[K", phase,
                                std::string(static_cast<std::size_t>(done * kWidth), '#'),
                                100 * done, now));
  bar_is_shown_ = true;
}

void Console::erase_bar() {
  if (bar_is_shown_) to_standard_error("\r\x1b[K");
  bar_is_shown_ = false;
}

}  // namespace optiperc::cli

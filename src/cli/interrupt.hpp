#pragma once

#include <atomic>

namespace optiperc::cli {

/// Raised by Ctrl-C or SIGTERM while a GentleInterrupts lives.
std::atomic<bool>& interrupt_flag();

/// Ctrl-C normally ends the process at once. While one of these lives it only raises the flag, so
/// that there is time to clean up or to save.
class GentleInterrupts {
 public:
  GentleInterrupts();
  GentleInterrupts(const GentleInterrupts&) = delete;
  GentleInterrupts& operator=(const GentleInterrupts&) = delete;
  ~GentleInterrupts();
};

/// Ends the process by the signal that raised the flag, as a calling shell expects.
[[noreturn]] void die_of_interrupt();

}  // namespace optiperc::cli

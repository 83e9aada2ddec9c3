#include "cli/interrupt.hpp"

#include <csignal>
#include <cstdlib>

namespace optiperc::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<int> interrupting_signal = SIGINT;
int gentle_depth = 0;

void raise_flag(int number) {
  interrupting_signal = number;
  interrupted = true;
}

void handle_interrupts(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM}) {
    // A signal that the caller chose to ignore stays ignored.
    if (std::signal(number, handler) == SIG_IGN) static_cast<void>(std::signal(number, SIG_IGN));
  }
}

}  // namespace

std::atomic<bool>& interrupt_flag() { return interrupted; }

GentleInterrupts::GentleInterrupts() {
  if (gentle_depth++ == 0) handle_interrupts(raise_flag);
}

GentleInterrupts::~GentleInterrupts() {
  if (--gentle_depth == 0) handle_interrupts(SIG_DFL);
}

void die_of_interrupt() {
  handle_interrupts(SIG_DFL);
  static_cast<void>(std::raise(interrupting_signal));
  std::_Exit(128 + interrupting_signal);
}

}  // namespace optiperc::cli

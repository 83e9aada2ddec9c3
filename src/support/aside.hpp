#pragma once

// Work on a thread of its own, so that the caller can watch over it.

#include <future>
#include <system_error>

namespace optiperc {

/// If the system has no thread to give, the work is done before this returns.
template <class Action>
auto start_aside(const Action& action) {
  try {
    return std::async(std::launch::async, action);
  } catch (const std::system_error&) {
    std::packaged_task<decltype(action())()> here(action);
    here();
    return here.get_future();
  }
}

}  // namespace optiperc

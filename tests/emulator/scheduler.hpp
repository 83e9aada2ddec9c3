#pragma once

// Runs a launch. Each thread is a fiber, and a few blocks at a time take turns in a seeded order.

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>
#include <functional>

#include "emulator/card.hpp"

namespace simt {

void run_grid(Card& card, const cudaLaunchConfig_t& config, const std::function<void()>& kernel);

/// Where this host thread's plain accesses matter: nowhere, except in a kernel checked for races.
struct WatchedRange {
  std::uintptr_t begin;
  std::size_t bytes;
};
[[gnu::tls_model("initial-exec")]] inline constinit thread_local WatchedRange watched_range{};

/// Checks an access of the running thread for bounds, and for races if that check is on.
void check_access(const void* address, std::size_t bytes, Access access, const void* code);

}  // namespace simt

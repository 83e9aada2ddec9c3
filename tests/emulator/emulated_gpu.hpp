#pragma once

#include "gpu/platform.hpp"

/// The CUDA platform's own source, compiled for the emulator under another namespace so that one
/// program can hold both.
namespace optiperc::emulated_gpu {

const Platform& platform();

}  // namespace optiperc::emulated_gpu

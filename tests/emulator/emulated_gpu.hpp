#pragma once

#include <memory>
#include <string>

#include "gpu/settings.hpp"
#include "influence/backend.hpp"

/// The CUDA backend's own source, compiled for the emulator under another namespace so that one
/// program can hold both.
namespace optiperc::emulated_gpu {

std::string device_name(unsigned device);
std::unique_ptr<InfluenceBackend> make_backend(const Graph& graph, std::uint32_t radius,
                                               const GpuSettings& settings, const Monitor& monitor);

}  // namespace optiperc::emulated_gpu

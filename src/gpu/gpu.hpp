#pragma once

#include <memory>
#include <string>

#include "gpu/settings.hpp"
#include "influence/backend.hpp"

namespace optiperc::gpu {

/// Throws Error, with the reason, if there is no such device.
std::string device_name(unsigned device);

/// Throws Error if the graph does not fit. `monitor` must outlive the backend.
std::unique_ptr<InfluenceBackend> make_backend(const Graph& graph, std::uint32_t radius,
                                               const GpuSettings& settings, const Monitor& monitor);

}  // namespace optiperc::gpu

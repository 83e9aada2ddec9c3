// Takes the CUDA backend's place in a CPU-only build.

#include "gpu/gpu.hpp"
#include "optiperc/error.hpp"

namespace optiperc::gpu {

constexpr const char* kNoToolkit = "this copy of optiperc was built without CUDA";

std::string device_name(unsigned /*device*/) { throw Error(kNoToolkit); }

std::unique_ptr<InfluenceBackend> make_backend(const Graph& /*graph*/, std::uint32_t /*radius*/,
                                               const GpuSettings& /*settings*/,
                                               const Monitor& /*monitor*/) {
  throw Error(kNoToolkit);
}

}  // namespace optiperc::gpu

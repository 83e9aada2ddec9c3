#pragma once

// The device-wide calls to CUB and Thrust, one to a function. As in CUB, a null `scratch` only
// sets `scratch_bytes`.

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

#include "influence/candidate.hpp"

namespace optiperc::gpu {

struct HasEdge {
  constexpr bool operator()(const Candidate& node) const { return node.degree > 0; }
};
struct BestFirst {
  constexpr bool operator()(const Candidate& first, const Candidate& second) const {
    return first > second;
  }
};

cudaError_t sort_best_first(void* scratch, std::size_t& scratch_bytes, Candidate* list,
                            std::uint32_t count);
cudaError_t copy_if_linked(void* scratch, std::size_t& scratch_bytes, const Candidate* from,
                           Candidate* to, std::uint32_t* copied, std::uint32_t count);
/// These two throw if they fail, as Thrust does.
void fill_ascending(std::uint32_t* values, std::uint32_t count);
void fill_with(std::uint32_t* values, std::uint32_t count, std::uint32_t value);

}  // namespace optiperc::gpu

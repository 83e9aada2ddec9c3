#include <thrust/execution_policy.h>
#include <thrust/fill.h>
#include <thrust/sequence.h>

#include <cub/device/device_merge_sort.cuh>
#include <cub/device/device_select.cuh>

#include "gpu/cuda/primitives.hpp"

namespace optiperc::gpu {

cudaError_t sort_best_first(void* scratch, std::size_t& scratch_bytes, Candidate* list,
                            std::uint32_t count) {
  return cub::DeviceMergeSort::SortKeys(scratch, scratch_bytes, list, count, BestFirst());
}

cudaError_t copy_if_linked(void* scratch, std::size_t& scratch_bytes, const Candidate* from,
                           Candidate* to, std::uint32_t* copied, std::uint32_t count) {
  return cub::DeviceSelect::If(scratch, scratch_bytes, from, to, copied, count, HasEdge());
}

void fill_ascending(std::uint32_t* values, std::uint32_t count) {
  thrust::sequence(thrust::cuda::par_nosync, values, values + count);
}

void fill_with(std::uint32_t* values, std::uint32_t count, std::uint32_t value) {
  thrust::fill_n(thrust::cuda::par_nosync, values, count, value);
}

}  // namespace optiperc::gpu

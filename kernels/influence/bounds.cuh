#pragma once

// Bounds on the frontier sum from non-backtracking walks. With W_0 = k - 1:
// W_1 = A W_0, W_2 = A W_1 - k W_0, and W_{l+1} = A W_l - (k - 1) W_{l-1}.

#include "common/device.cuh"

namespace optiperc::gpu {

/// Stands for any larger count, and is never subtracted.
constexpr std::uint32_t kTooManyWalks = 0xffffffff;

/// Turns `older`, W_{length - 2}, into W_length. W_0 is never stored. If `bounds` is given, it is
/// lowered to the result.
__global__ void lengthen_walks(GraphView graph, std::uint32_t length, const std::uint32_t* newer,
                               std::uint32_t* older, std::uint32_t* bounds) {
  constexpr std::uint64_t kUnknown = std::uint64_t{1} << 63;
  const auto walks_from = [&](Node node) {
    if (length == 1) return std::uint64_t{excess_of(graph.degrees[node])};
    return newer[node] == kTooManyWalks ? kUnknown : std::uint64_t{newer[node]};
  };
  const auto add = [](std::uint64_t first, std::uint64_t second) {
    return ((first | second) & kUnknown) != 0 ? kUnknown : first + second;
  };
  for (Node base = grid_thread() - lane(); base < graph.nodes; base += grid_threads()) {
    const Node node = base + lane();
    const std::uint64_t sum = reduce_neighbours(graph, node, std::uint64_t{0}, walks_from, add);
    if (node >= graph.nodes) continue;
    const NodeCount degree = graph.degrees[node];
    const std::uint32_t before = length > 2 ? older[node] : (length - 1) * excess_of(degree);
    const std::uint64_t walks =
        sum - std::uint64_t{before} * (length == 2 ? degree : excess_of(degree));
    const bool is_exact = sum != kUnknown && before != kTooManyWalks && walks < kTooManyWalks;
    older[node] = is_exact ? static_cast<std::uint32_t>(walks) : kTooManyWalks;
    if (bounds != nullptr) bounds[node] = min(bounds[node], older[node]);
  }
}

}  // namespace optiperc::gpu

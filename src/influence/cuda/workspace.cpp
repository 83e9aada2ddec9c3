#include "influence/cuda/workspace.hpp"

#include <algorithm>

#include "gpu/cuda/primitives.hpp"
#include "graph/storage.hpp"

namespace optiperc::gpu {
namespace {

constexpr std::size_t kWord = sizeof(std::uint32_t);
constexpr std::size_t kBytesPerNode = 7 * kWord + 2 * sizeof(Candidate);
/// For rounding each array up to whole pages, and for kernels that load at their first launch.
constexpr std::size_t kReserveBytes = std::size_t{64} << 20;
constexpr std::size_t kBlocksPerMultiprocessor = 4;

std::size_t library_bytes_for(NodeCount nodes) {
  std::size_t to_sort = 0;
  std::size_t to_copy = 0;
  check(sort_best_first(nullptr, to_sort, nullptr, nodes), "sizing the sort");
  check(copy_if_linked(nullptr, to_copy, nullptr, nullptr, nullptr, nodes),
        "sizing the compaction");
  return std::max({to_sort, to_copy, std::size_t{1}});
}

}  // namespace

Workspace::Workspace(const Graph& graph, const Device& device)
    : library_bytes(library_bytes_for(graph.node_count())),
      seen_words(graph.node_count() / 32 + 1) {
  const std::size_t nodes = graph.node_count();
  const Adjacency& rows = adjacency_of(graph);
  const std::size_t fixed_bytes =
      nodes * kBytesPerNode + rows.neighbours.size() * kWord + library_bytes + kReserveBytes;
  const std::size_t block_bytes = (nodes + seen_words) * kWord;
  require_device_memory(device, fixed_bytes + block_bytes);
  // Half of what is left, to leave room for a display or another job.
  scratch_blocks = static_cast<std::uint32_t>(
      std::clamp<std::size_t>((device.free_bytes - fixed_bytes) / 2 / block_bytes, 1,
                              device.multiprocessors * kBlocksPerMultiprocessor));

  for (auto* array : {&firsts, &degrees, &marks, &lasting_bounds, &passing_bounds, &spare.front(),
                      &spare.back()}) {
    *array = DeviceArray<std::uint32_t>(nodes);
  }
  lists = DeviceArray<Node>(rows.neighbours.size());
  ranked = DeviceArray<Candidate>(nodes);
  exact = DeviceArray<Candidate>(nodes);
  library_scratch = DeviceArray<std::byte>(library_bytes);
  seen = DeviceArray<std::uint32_t>(std::size_t{scratch_blocks} * seen_words);
  queues = DeviceArray<Node>(scratch_blocks * nodes);

  LargeVector<NodeCount> input_degrees(nodes);
  for (Node node = 0; node < nodes; ++node) input_degrees[node] = graph.degree(node);
  firsts.upload(std::span(rows.offsets).first(nodes));
  degrees.upload(input_degrees);
  lists.upload(rows.neighbours);
  marks.zero(nodes);
  seen.zero(std::size_t{scratch_blocks} * seen_words);
  fill_with(passing_bounds.get(), graph.node_count(), UINT32_MAX);
  fill_with(lasting_bounds.get(), graph.node_count(),
            static_cast<std::uint32_t>(rows.neighbours.size()));
}

}  // namespace optiperc::gpu

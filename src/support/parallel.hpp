#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>

namespace optiperc {

constexpr unsigned kMaxThreads = 1024;

/// `requested`, or for 0 the number of cores that this process may use.
unsigned resolve_threads(unsigned requested);

/// A slice of an index range, and the thread that works on it (below the thread count).
struct Chunk {
  std::size_t begin;
  std::size_t end;
  unsigned worker;

  template <class Item>
  [[nodiscard]] std::span<Item> of(std::span<Item> items) const {
    return items.subspan(begin, end - begin);
  }
};

void run_chunks_on_threads(unsigned threads, std::size_t count, std::size_t grain,
                           const std::function<void(Chunk)>& body);

/// Calls `body` on slices of [0, count), each at most `grain` long, handed out as threads come
/// free. Worker 0 is the calling thread, and the others may take no part, so a slice must never
/// wait for a later one. A loop inside another is serial. An exception ends the loop and is thrown
/// again here.
template <class Body>
void parallel_for(unsigned threads, std::size_t count, std::size_t grain, const Body& body) {
  if (threads > 1 && count > grain) return run_chunks_on_threads(threads, count, grain, body);
  for (std::size_t begin = 0; begin < count; begin += grain) {
    body(Chunk{begin, std::min(count, begin + grain), 0});
  }
}

/// Calls `body(index)` for each index below `count`, where each call is cheap.
template <class Body>
void parallel_each(unsigned threads, std::size_t count, const Body& body) {
  parallel_for(threads, count, std::size_t{1} << 14, [&](Chunk chunk) {
    for (std::size_t index = chunk.begin; index < chunk.end; ++index) body(index);
  });
}

}  // namespace optiperc

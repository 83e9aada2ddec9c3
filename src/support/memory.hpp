#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <string>
#include <utility>
#include <vector>

namespace optiperc {

/// Bytes that this process can still take, by the system's, its cgroup's and its own limits.
std::size_t available_memory();

/// Throws Error if `bytes` more would not fit. Linux grants memory that it lacks and kills the
/// process later, so asking first is the only way to a clear message.
void require_memory(std::size_t bytes);

/// "512 B", "3.5 MB", "1.2 GB".
std::string format_bytes(std::size_t bytes);

void* allocate_large(std::size_t bytes);
void free_large(void* block, std::size_t bytes) noexcept;

/// Checks that the memory exists and asks for huge pages: random access to graph-sized arrays is
/// otherwise bound by TLB misses.
template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class U>
  explicit LargeAllocator(const LargeAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_large(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_large(block, count * sizeof(T)); }

  /// Leaves plain values unset, so that sizing an array does not touch it.
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
  }

  bool operator==(const LargeAllocator& /*other*/) const { return true; }
};

/// A graph-sized array. Unlike std::vector, sizing it without a value does not zero it.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

/// Gives a container's memory back now.
template <class Container>
void release(Container& container) {
  Container().swap(container);
}

/// Into the second-level cache, which can have more loads in flight than the first.
inline void prefetch(const void* address) { __builtin_prefetch(address, 0, 2); }

}  // namespace optiperc

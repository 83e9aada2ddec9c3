// Lets the emulator see a kernel's plain reads and writes. Code compiled with -fsanitize=thread
// calls a hook before each, and these stand in for ThreadSanitizer's runtime. The atomic hooks
// only do the operation: host code needs them, and kernels announce their atomics themselves.

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "emulator/scheduler.hpp"

namespace {

/// It calls nothing before the test, since the linker may pick a watched copy of inline code.
[[gnu::always_inline]] inline void on_plain_access(const void* address, std::size_t bytes,
                                                   simt::Access access) {
  const auto offset = reinterpret_cast<std::uintptr_t>(address) - simt::watched_range.begin;
  if (offset < simt::watched_range.bytes) [[unlikely]] {
    simt::check_access(address, bytes, access, __builtin_return_address(0));
  }
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses)

#define OPTIPERC_ACCESS_HOOKS(access)                              \
  OPTIPERC_SIZED_HOOKS(access, 1)                                  \
  OPTIPERC_SIZED_HOOKS(access, 2)                                  \
  OPTIPERC_SIZED_HOOKS(access, 4)                                  \
  OPTIPERC_SIZED_HOOKS(access, 8)                                  \
  OPTIPERC_SIZED_HOOKS(access, 16)                                 \
  void __tsan_##access##_range(void* address, std::size_t bytes) { \
    on_plain_access(address, bytes, simt::Access::access);         \
  }

#define OPTIPERC_SIZED_HOOKS(access, bytes)                \
  void __tsan_##access##bytes(void* address) {             \
    on_plain_access(address, bytes, simt::Access::access); \
  }                                                        \
  void __tsan_unaligned_##access##bytes(void* address) {   \
    on_plain_access(address, bytes, simt::Access::access); \
  }

#define OPTIPERC_UPDATE_HOOK(bits, name, builtin)                                                  \
  std::uint##bits##_t __tsan_atomic##bits##_##name(volatile void* word, std::uint##bits##_t value, \
                                                   int) {                                          \
    return builtin(static_cast<volatile std::uint##bits##_t*>(word), value, __ATOMIC_SEQ_CST);     \
  }

#define OPTIPERC_SWAP_HOOK(bits, strength)                                                        \
  bool __tsan_atomic##bits##_compare_exchange_##strength(volatile void* word, void* expected,     \
                                                         std::uint##bits##_t value, int, int) {   \
    return __atomic_compare_exchange_n(static_cast<volatile std::uint##bits##_t*>(word),          \
                                       static_cast<std::uint##bits##_t*>(expected), value, false, \
                                       __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);                       \
  }

#define OPTIPERC_ATOMIC_HOOKS(bits)                                                             \
  OPTIPERC_UPDATE_HOOK(bits, exchange, __atomic_exchange_n)                                     \
  OPTIPERC_UPDATE_HOOK(bits, fetch_add, __atomic_fetch_add)                                     \
  OPTIPERC_UPDATE_HOOK(bits, fetch_sub, __atomic_fetch_sub)                                     \
  OPTIPERC_UPDATE_HOOK(bits, fetch_and, __atomic_fetch_and)                                     \
  OPTIPERC_UPDATE_HOOK(bits, fetch_or, __atomic_fetch_or)                                       \
  OPTIPERC_UPDATE_HOOK(bits, fetch_xor, __atomic_fetch_xor)                                     \
  OPTIPERC_SWAP_HOOK(bits, strong)                                                              \
  OPTIPERC_SWAP_HOOK(bits, weak)                                                                \
  std::uint##bits##_t __tsan_atomic##bits##_compare_exchange_val(                               \
      volatile void* word, std::uint##bits##_t expected, std::uint##bits##_t value, int, int) { \
    __tsan_atomic##bits##_compare_exchange_strong(word, &expected, value, 0, 0);                \
    return expected;                                                                            \
  }                                                                                             \
  std::uint##bits##_t __tsan_atomic##bits##_load(const volatile void* word, int) {              \
    return __atomic_load_n(static_cast<const volatile std::uint##bits##_t*>(word),              \
                           __ATOMIC_SEQ_CST);                                                   \
  }                                                                                             \
  void __tsan_atomic##bits##_store(volatile void* word, std::uint##bits##_t value, int order) { \
    auto* typed = static_cast<volatile std::uint##bits##_t*>(word);                             \
    if (order == __ATOMIC_RELAXED) return __atomic_store_n(typed, value, __ATOMIC_RELAXED);     \
    __atomic_store_n(typed, value, __ATOMIC_SEQ_CST);                                           \
  }

extern "C" {

OPTIPERC_ACCESS_HOOKS(read)
OPTIPERC_ACCESS_HOOKS(write)
OPTIPERC_ATOMIC_HOOKS(8)
OPTIPERC_ATOMIC_HOOKS(16)
OPTIPERC_ATOMIC_HOOKS(32)
OPTIPERC_ATOMIC_HOOKS(64)

void __tsan_init() {}
void __tsan_vptr_read(void* /*slot*/) {}
void __tsan_vptr_update(void* /*slot*/, void* /*table*/) {}
void __tsan_atomic_thread_fence(int /*order*/) { __atomic_thread_fence(__ATOMIC_SEQ_CST); }
void __tsan_atomic_signal_fence(int /*order*/) {}

// Recent versions of Clang call these in place of the C library's.
void* __tsan_memmove(void* to, const void* from, std::size_t bytes) {
  on_plain_access(from, bytes, simt::Access::read);
  on_plain_access(to, bytes, simt::Access::write);
  return std::memmove(to, from, bytes);
}
void* __tsan_memcpy(void* to, const void* from, std::size_t bytes) {
  return __tsan_memmove(to, from, bytes);
}
void* __tsan_memset(void* to, int byte, std::size_t bytes) {
  on_plain_access(to, bytes, simt::Access::write);
  return std::memset(to, byte, bytes);
}

}  // extern "C"

// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses)

// The runtime API over one mapping, which is unreadable except during a kernel or a copy.

#include <cuda_runtime.h>
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <csignal>
#include <cstring>
#include <map>

namespace simt {
namespace {

constexpr std::size_t kArenaBytes = std::size_t{8} << 30;
/// Allocations are aligned to this, and this far apart so that an overrun is caught.
constexpr std::size_t kGap = 256;

struct Arena {
  char* base = nullptr;
  std::size_t used = 0;
  std::size_t allocated = 0;
  std::map<const char*, std::size_t> blocks;
  struct sigaction earlier_handler {};
};
Arena arena;

bool is_in_arena(const void* address) {
  return reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(arena.base) <
         (arena.base != nullptr ? kArenaBytes : 0);
}

void on_bad_access(int number, siginfo_t* details, void* /*context*/) {
  if (is_in_arena(details->si_addr)) fault("the host touched device memory, or a kernel strayed");
  sigaction(number, &arena.earlier_handler, nullptr);
}

void reserve_arena() {
  void* base =
      mmap(nullptr, kArenaBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (base == MAP_FAILED)
    fault("cannot reserve address space");  // NOLINT(performance-no-int-to-ptr)
  arena.base = static_cast<char*>(base);
  struct sigaction handler {};
  handler.sa_sigaction = on_bad_access;
  handler.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &handler, &arena.earlier_handler);
}

cudaError_t status_of_call() { return call_fails() ? cudaErrorLaunchFailure : cudaSuccess; }

}  // namespace

DeviceAccess::DeviceAccess() { mprotect(arena.base, arena.used, PROT_READ | PROT_WRITE); }
DeviceAccess::~DeviceAccess() { mprotect(arena.base, arena.used, PROT_NONE); }

bool is_device_range(const void* begin, std::size_t bytes) {
  auto block = arena.blocks.upper_bound(static_cast<const char*>(begin));
  if (!is_in_arena(begin) || block == arena.blocks.begin()) return false;
  --block;
  return static_cast<std::size_t>(static_cast<const char*>(begin) - block->first) + bytes <=
         block->second;
}

void require_device_range(const void* begin, std::size_t bytes) {
  if (bytes > 0 && !is_device_range(begin, bytes)) fault("an address is outside device memory");
}

namespace cuda {

cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1;
  return status_of_call();
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  *properties = {"the SIMT emulator (not a GPU)", 1};
  return status_of_call();
}

cudaError_t cudaSetDevice(int device) {
  return device == 0 ? status_of_call() : cudaErrorInvalidValue;
}
cudaError_t cudaDeviceSynchronize() { return status_of_call(); }

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = machine.memory_bytes;
  *free = machine.memory_bytes - arena.allocated;
  return status_of_call();
}

cudaError_t cudaMalloc(void** block, std::size_t bytes) {
  if (call_fails() || arena.allocated + bytes > machine.memory_bytes ||
      arena.used + bytes + 3 * kGap > kArenaBytes) {
    return cudaErrorMemoryAllocation;
  }
  if (arena.base == nullptr) reserve_arena();
  char* begin = arena.base + arena.used + kGap;
  const std::size_t span = (bytes / kGap + 3) * kGap;
  arena.used += span;
  arena.allocated += bytes;
  arena.blocks[begin] = bytes;
  ++machine.allocations;
  ASAN_POISON_MEMORY_REGION(begin - kGap, span);
  ASAN_UNPOISON_MEMORY_REGION(begin, bytes);
  const DeviceAccess access;
  fill_with_garbage(begin, bytes);
  *block = begin;
  return cudaSuccess;
}

cudaError_t cudaFree(void* block) {
  const auto entry = arena.blocks.find(static_cast<char*>(block));
  if (entry == arena.blocks.end()) fault("freeing what was not allocated");
  ASAN_POISON_MEMORY_REGION(block, entry->second);
  arena.allocated -= entry->second;
  arena.blocks.erase(entry);
  if (arena.blocks.empty()) arena.used = 0;
  return cudaSuccess;
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) {
  require_device_range(kind == cudaMemcpyHostToDevice ? to : from, bytes);
  if (is_in_arena(kind == cudaMemcpyHostToDevice ? from : to)) fault("a copy goes the wrong way");
  machine.bytes_copied += bytes;
  const DeviceAccess access;
  std::memcpy(to, from, bytes);
  return status_of_call();
}

cudaError_t cudaMemsetAsync(void* block, int byte, std::size_t bytes) {
  require_device_range(block, bytes);
  const DeviceAccess access;
  std::memset(block, byte, bytes);
  return status_of_call();
}

const char* cudaGetErrorString(cudaError_t status) {
  return status == cudaErrorMemoryAllocation ? "out of memory" : "emulated failure";
}

}  // namespace cuda
}  // namespace simt

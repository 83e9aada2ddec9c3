#include "support/memory.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>

#include "optiperc/error.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kCacheLine = 64;
/// Smaller requests are not worth the file reads that a check costs.
constexpr std::size_t kCheckedFrom = std::size_t{16} << 20;
constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

/// The number after the word `key` in a file, or the file's first number for an empty key.
std::optional<std::size_t> number_in(const std::string& path, std::string_view key = {}) {
  std::ifstream file(path);
  std::string word;
  while (!key.empty() && file >> word && word != key) {
  }
  std::size_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

std::size_t room(std::size_t limit, std::size_t used) { return limit - std::min(limit, used); }

std::size_t room_in_system() {
  const auto kilobytes = number_in("/proc/meminfo", "MemAvailable:");
  if (!kilobytes) return kUnlimited;
  return (*kilobytes + number_in("/proc/meminfo", "SwapFree:").value_or(0)) * 1024;
}

/// Containers and batch schedulers set their limit on this process's cgroup or one above it.
std::size_t room_in_cgroups() {
  std::ifstream file("/proc/self/cgroup");
  std::string line;
  while (std::getline(file, line) && !line.starts_with("0::")) {
  }
  std::size_t least = kUnlimited;
  if (!line.starts_with("0::/")) return least;
  for (std::string group = line.substr(3) + '/'; !group.empty();) {
    group.resize(group.rfind('/'));
    const std::string folder = "/sys/fs/cgroup" + group;
    if (const auto limit = number_in(folder + "/memory.max")) {
      least = std::min(least, room(*limit, number_in(folder + "/memory.stat", "anon").value_or(0)));
    }
  }
  return least;
}

std::size_t room_in_address_space() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kUnlimited;
  return room(limit.rlim_cur, number_in("/proc/self/status", "VmSize:").value_or(0) * 1024);
}

std::align_val_t alignment_for(std::size_t bytes) {
  return std::align_val_t{bytes >= kHugePage / 2 ? kHugePage : kCacheLine};
}

}  // namespace

std::size_t available_memory() {
  return std::min({room_in_system(), room_in_cgroups(), room_in_address_space()});
}

void require_memory(std::size_t bytes) {
  if (bytes < kCheckedFrom) return;
  if (const std::size_t available = available_memory(); bytes > available) {
    throw Error(fmt::format("not enough memory for this graph: {} more is needed and {} is free",
                            format_bytes(bytes), format_bytes(available)));
  }
}

std::string format_bytes(std::size_t bytes) {
  const auto amount = static_cast<double>(bytes);
  if (amount >= 1e9) return fmt::format("{:.1f} GB", amount / 1e9);
  if (amount >= 1e6) return fmt::format("{:.1f} MB", amount / 1e6);
  if (amount >= 1e3) return fmt::format("{:.1f} kB", amount / 1e3);
  return fmt::format("{} B", bytes);
}

void* allocate_large(std::size_t bytes) {
  require_memory(bytes);
  const std::align_val_t alignment = alignment_for(bytes);
  if (alignment != std::align_val_t{kHugePage}) return ::operator new(bytes, alignment);
  const std::size_t whole_pages = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  void* block = ::operator new(whole_pages, alignment);
  madvise(block, whole_pages, MADV_HUGEPAGE);  // only advice: a refusal costs speed alone
  return block;
}

void free_large(void* block, std::size_t bytes) noexcept {
  ::operator delete(block, alignment_for(bytes));
}

}  // namespace optiperc

#include "emulator/access_history.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <string>

namespace simt {
namespace {

bool is_write(Access access) { return access == Access::write || access == Access::atomic_write; }
bool is_plain(Access access) { return access == Access::read || access == Access::write; }

bool are_in_conflict(Access first, Access second) {
  return (is_write(first) || is_write(second)) && (is_plain(first) || is_plain(second));
}

/// With an address that `addr2line -i -e PROGRAM` turns into a source line.
std::string describe_access(Access access, const void* code) {
  const std::string kind = fmt::format("{} {}", is_plain(access) ? "plain" : "atomic",
                                       is_write(access) ? "write" : "read");
  Dl_info program{};
  if (code == nullptr || dladdr(code, &program) == 0) return kind + " by a copy or memset";
  const auto after_call = static_cast<const char*>(code) - static_cast<char*>(program.dli_fbase);
  return fmt::format("{} at {:#x}", kind, after_call - 1);
}

}  // namespace

void AccessHistory::begin_operation(std::uint64_t stream, std::uint64_t queued_at,
                                    std::size_t extent) {
  unawaited_.push_back(operations_.size());
  operations_.push_back({stream, queued_at});
  first_record_.resize(std::max(first_record_.size(), extent / kWordBytes), kNoRecord);
}

void AccessHistory::note_wait(std::uint64_t stream, std::uint64_t time) {
  std::erase_if(unawaited_, [&](std::size_t index) {
    if (operations_[index].stream != stream) return false;
    operations_[index].awaited_at = time;
    return true;
  });
}

void AccessHistory::note_access(std::size_t offset, std::size_t bytes, Access access,
                                const Accessor& accessor) {
  Record fresh{.code = accessor.code,
               .next = kNoRecord,
               .operation = static_cast<std::uint32_t>(operations_.size() - 1),
               .block = accessor.block,
               .time = accessor.order.now(),
               .lanes = 1U << accessor.thread % kWarpLanes,
               .warp = static_cast<std::uint8_t>(accessor.thread / kWarpLanes),
               .byte_mask = 0,
               .access = access};
  for (const std::size_t end = offset + bytes; offset < end;) {
    const std::size_t count = std::min(end - offset, kWordBytes - offset % kWordBytes);
    fresh.byte_mask = static_cast<std::uint8_t>(((1U << count) - 1) << offset % kWordBytes);
    note_word(offset / kWordBytes, fresh, accessor);
    offset += count;
  }
}

void AccessHistory::note_word(std::size_t word, Record fresh, const Accessor& accessor) {
  bool is_recorded = false;
  for (std::uint32_t at = first_record_[word]; at != kNoRecord; at = records_[at].next) {
    Record& earlier = records_[at];
    if ((earlier.byte_mask & fresh.byte_mask) == 0) continue;
    const unsigned unordered = unordered_lanes(earlier, accessor);
    if (unordered != 0 && are_in_conflict(earlier.access, fresh.access)) {
      report(earlier, fresh, accessor.is_to_shared_memory);
    }
    if (is_recorded || earlier.access != fresh.access || earlier.byte_mask != fresh.byte_mask) {
      continue;
    }
    if (unordered == 0) {
      // Whatever follows the fresh access follows the earlier one too.
      fresh.next = earlier.next;
      earlier = fresh;
      is_recorded = true;
    } else if (earlier.operation == fresh.operation) {
      if (earlier.block != fresh.block) earlier.block = kSeveralBlocks;
      if (earlier.warp != fresh.warp) earlier.warp = kSeveralWarps;
      earlier.lanes = unordered | fresh.lanes;
      is_recorded = true;
    }
  }
  if (is_recorded) return;
  fresh.next = std::exchange(first_record_[word], static_cast<std::uint32_t>(records_.size()));
  records_.push_back(fresh);
}

unsigned AccessHistory::unordered_lanes(const Record& earlier, const Accessor& accessor) const {
  const bool is_this_operation = earlier.operation == operations_.size() - 1;
  if (is_this_operation && earlier.block == accessor.block) {
    return accessor.order.unordered_lanes(earlier.warp, earlier.lanes, earlier.time,
                                          accessor.thread);
  }
  if (accessor.is_to_shared_memory) return 0;  // the record is of a block that has ended
  if (is_this_operation) return earlier.lanes;
  const Operation& past = operations_[earlier.operation];
  const Operation& present = operations_.back();
  return past.stream == present.stream || past.awaited_at < present.queued_at ? 0 : earlier.lanes;
}

void AccessHistory::report(const Record& earlier, const Record& later, bool is_shared) {
  const char* parties = earlier.operation != later.operation ? "streams"
                        : earlier.block != later.block       ? "blocks"
                        : earlier.warp != later.warp         ? "warps"
                                                             : "lanes";
  fault(
      fmt::format("race between {} on {} memory: {}, then {} (block {}, thread {})", parties,
                  is_shared ? "shared" : "device", describe_access(earlier.access, earlier.code),
                  describe_access(later.access, later.code), later.block,
                  later.warp * kWarpLanes + static_cast<unsigned>(std::countr_zero(later.lanes))));
}

}  // namespace simt

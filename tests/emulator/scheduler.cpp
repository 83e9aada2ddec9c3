#include <cuda_runtime.h>
#include <fmt/core.h>

#include <cstring>
#include <deque>
#include <numeric>
#include <vector>

#include "emulator/fiber.hpp"

std::uint32_t optiperc::emulated_gpu::shared_words[];

namespace simt {
namespace {

void run_thread();

struct Thread {
  Fiber fiber{run_thread};
  /// Of the warp operation that it waits in.
  unsigned mask = 0;
  int line = 0;
  std::uint64_t brought = 0;
  /// Set if its last operation left some lanes out.
  std::shared_ptr<LaneValues> partial_result;
};

struct Block {
  const std::function<void()>* kernel = nullptr;
  std::deque<Thread> pool;
  std::vector<Thread*> threads;
  std::vector<unsigned> runnable;
  /// For each warp, the lanes that wait in a warp operation.
  std::array<unsigned, 32> waiting_lanes{};
  std::array<LaneValues, 32> results{};
  std::vector<unsigned> at_barrier;
  int barrier_line = 0;
  unsigned finished = 0;
  std::size_t shared_bytes = 0;
};
Block block;

char* shared_memory() { return reinterpret_cast<char*>(optiperc::emulated_gpu::shared_words); }
Thread& current() { return *block.threads[threadIdx.x]; }

void run_thread() {
  (*block.kernel)();
  ++block.finished;
  current().fiber.suspend();
}

/// In one block the next thread is drawn afresh at each switch; in another the last one woken
/// tends to run on, so that a warp can get far ahead of the rest.
void run_threads() {
  const bool is_greedy = machine.random.below(2U) == 0;
  while (!block.runnable.empty()) {
    const std::size_t count = block.runnable.size();
    const std::size_t choices = is_greedy ? std::min<std::size_t>(count, 4) : count;
    std::swap(block.runnable[count - 1 - machine.random.below(choices)], block.runnable.back());
    threadIdx.x = block.runnable.back();
    block.runnable.pop_back();
    current().fiber.resume();
  }
}

void run_block() {
  block.runnable.resize(blockDim.x);
  std::iota(block.runnable.begin(), block.runnable.end(), 0);
  machine.random.shuffle(block.runnable);
  block.finished = 0;
  fill_with_garbage(shared_memory(), block.shared_bytes);
  run_threads();
  if (block.finished == blockDim.x) return;
  if (block.finished + block.at_barrier.size() == blockDim.x) {
    fault(fmt::format("divergent barrier: not all threads reach line {}", block.barrier_line));
  }
  fault("wrong warp mask: it names a lane that never arrives");
}

void release_lanes(unsigned first_thread, unsigned mask, int line) {
  // With a full mask every lane has read the last result, so the warp's own buffer is free.
  const auto partial = mask == ~0U ? nullptr : std::make_shared<LaneValues>();
  LaneValues& values = partial ? *partial : block.results[first_thread / 32];
  for (unsigned left = mask; left != 0; left &= left - 1) {
    const auto lane = static_cast<unsigned>(std::countr_zero(left));
    Thread& thread = *block.threads[first_thread + lane];
    if (thread.mask != mask || thread.line != line) {
      fault(fmt::format("wrong warp mask: lanes disagree on lines {} and {}", line, thread.line));
    }
    values[lane] = thread.brought;
    thread.partial_result = partial;
    block.runnable.push_back(first_thread + lane);
  }
}

}  // namespace

void fault(std::string_view what) {
  fmt::print(stderr, "emulator: {}\n", what);
  std::abort();
}

void fill_with_garbage(void* start, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes; done += 8) {
    const std::uint64_t bits = machine.random.bits();
    std::memcpy(static_cast<char*>(start) + done, &bits, std::min<std::size_t>(8, bytes - done));
  }
}

void run_grid(unsigned blocks, unsigned threads, std::size_t shared_bytes,
              const std::function<void()>& kernel) {
  if (blocks == 0 || blocks > INT32_MAX || threads == 0 || threads > 1024 ||
      shared_bytes > kMostSharedBytes) {
    fault(fmt::format("launch beyond the limits: {} blocks, {} threads, {} shared bytes", blocks,
                      threads, shared_bytes));
  }
  while (block.threads.size() < threads) block.threads.push_back(&block.pool.emplace_back());
  block.kernel = &kernel;
  block.shared_bytes = shared_bytes;
  gridDim.x = blocks;
  blockDim.x = threads;
  std::vector<unsigned> order(blocks);
  std::iota(order.begin(), order.end(), 0);
  machine.random.shuffle(order);

  const DeviceAccess access;
  ASAN_POISON_MEMORY_REGION(shared_memory() + shared_bytes, kMostSharedBytes - shared_bytes);
  for (const unsigned index : order) {
    blockIdx.x = index;
    run_block();
  }
  ASAN_UNPOISON_MEMORY_REGION(shared_memory(), kMostSharedBytes);
}

const LaneValues& exchange(unsigned mask, std::uint64_t value, int line) {
  Thread& thread = current();
  if (line == machine.ignored_line) return block.results[0];
  const unsigned lane = threadIdx.x % 32;
  if ((mask >> lane & 1) == 0) fault("wrong warp mask: it lacks the calling lane");
  thread.mask = mask;
  thread.line = line;
  thread.brought = value;
  unsigned& waiting = block.waiting_lanes[threadIdx.x / 32];
  waiting |= 1U << lane;
  if ((waiting & mask) == mask) {
    waiting &= ~mask;
    release_lanes(threadIdx.x - lane, mask, line);
  }
  thread.fiber.suspend();
  return thread.partial_result ? *thread.partial_result : block.results[threadIdx.x / 32];
}

void block_barrier(int line) {
  if (line == machine.ignored_line) return;
  if (!block.at_barrier.empty() && line != block.barrier_line) {
    fault(fmt::format("divergent barrier: threads wait on lines {} and {}", line,
                      block.barrier_line));
  }
  block.barrier_line = line;
  block.at_barrier.push_back(threadIdx.x);
  if (block.at_barrier.size() == blockDim.x) block.runnable.swap(block.at_barrier);
  current().fiber.suspend();
}

void before_atomic(const void* word) {
  const auto offset =
      reinterpret_cast<std::uintptr_t>(word) - reinterpret_cast<std::uintptr_t>(shared_memory());
  if (offset >= block.shared_bytes) require_device_range(word, sizeof(unsigned));
  if (machine.random.below(4U) != 0) return;
  block.runnable.push_back(threadIdx.x);
  current().fiber.suspend();
}

}  // namespace simt

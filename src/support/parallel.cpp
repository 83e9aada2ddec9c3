#include "support/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace optiperc {
namespace {

/// One parallel loop. It orders the threads' start and end through its own atomics, because
/// ThreadSanitizer cannot see the barriers inside the OpenMP runtime.
class SharedLoop {
 public:
  SharedLoop(std::size_t count, std::size_t grain, const std::function<void(Chunk)>& body)
      : count_(count), grain_(grain), body_(body) {
    fence_.store(0, std::memory_order_release);
  }

  [[gnu::noinline]] void work(unsigned worker) noexcept {
    static_cast<void>(fence_.load(std::memory_order_acquire));
    try {
      for (std::size_t begin = take(); begin < count_; begin = take()) {
        body_(Chunk{begin, std::min(count_, begin + grain_), worker});
      }
    } catch (...) {
      next_.store(count_, std::memory_order_relaxed);
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
    finished_.fetch_add(1, std::memory_order_release);
  }

  void finish() const {
    static_cast<void>(finished_.load(std::memory_order_acquire));
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::size_t take() { return next_.fetch_add(grain_, std::memory_order_relaxed); }

  std::size_t count_;
  std::size_t grain_;
  const std::function<void(Chunk)>& body_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<unsigned> fence_;
  std::atomic<unsigned> finished_ = 0;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

/// The runtime hands `loop` over out of ThreadSanitizer's sight; the work itself is checked.
__attribute__((no_sanitize("thread"))) void fork_and_join(SharedLoop* loop, int team) {
#pragma omp parallel num_threads(team) default(none) firstprivate(loop)
  loop->work(static_cast<unsigned>(omp_get_thread_num()));
}

}  // namespace

unsigned resolve_threads(unsigned requested) {
  const auto cores = static_cast<unsigned>(omp_get_max_threads());
  return std::min(requested == 0 ? cores : requested, kMaxThreads);
}

void run_chunks_on_threads(unsigned threads, std::size_t count, std::size_t grain,
                           const std::function<void(Chunk)>& body) {
  SharedLoop loop(count, grain, body);
  // Always the whole team: the runtime ends and restarts threads whenever its size changes.
  fork_and_join(&loop, static_cast<int>(threads));
  loop.finish();
}

}  // namespace optiperc

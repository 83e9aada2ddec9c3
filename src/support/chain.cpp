#include "support/chain.hpp"

#include <algorithm>
#include <atomic>
#include <ctime>

namespace optiperc {
namespace {

std::atomic<bool> is_meter_running = false;
/// What the meter reads on this thread, less the thread's own CPU time.
thread_local WorkAndChain meter_offset;

}  // namespace

void start_chain_meter() { is_meter_running = true; }

WorkAndChain read_chain_meter() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  const double own = static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  return {own + meter_offset.work, own + meter_offset.chain, own + meter_offset.serial};
}

Fork::Fork(std::size_t tasks) {
  if (!is_meter_running.load(std::memory_order_relaxed)) return;
  tasks_.resize(tasks);
  start_ = read_chain_meter();
}

Fork::~Fork() {
  if (tasks_.empty()) return;
  WorkAndChain end = start_;
  for (const WorkAndChain& task : tasks_) {
    end.work += task.work;
    end.chain = std::max(end.chain, start_.chain + task.chain);
  }
  const WorkAndChain now = read_chain_meter();
  meter_offset.work += end.work - now.work;
  meter_offset.chain += end.chain - now.chain;
  meter_offset.serial += end.serial - now.serial;
}

}  // namespace optiperc

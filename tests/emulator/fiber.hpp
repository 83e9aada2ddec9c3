#pragma once

#include <sanitizer/asan_interface.h>
#include <sanitizer/tsan_interface.h>

#include <array>
#include <boost/context/detail/fcontext.hpp>
#include <cstddef>
#include <memory>

#if defined(__SANITIZE_THREAD__)
#define OPTIPERC_TSAN_FIBERS
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define OPTIPERC_TSAN_FIBERS
#endif
#endif

namespace simt {

/// A stack of its own that runs `body` for ever, a stretch at a time. It uses Boost's bare context
/// switch, because the `fiber` class needs system calls to work under AddressSanitizer. It must not
/// move once it has run.
class Fiber {
 public:
  explicit Fiber(void (*body)())
      : body_(body),
        context_(boost::context::detail::make_fcontext(stack_->end(), kStackBytes, start)) {}

  void resume() {
    void* saved = nullptr;
    leave_stack(&saved, stack_->data(), kStackBytes);
    caller_identity_ = current_identity();
    context_ = jump(context_, identity_);
    enter_stack(saved, nullptr, nullptr);
  }

  /// From inside the fiber.
  void suspend() {
    void* saved = nullptr;
    leave_stack(&saved, caller_stack_, caller_stack_bytes_);
    caller_ = jump(caller_, caller_identity_);
    enter_stack(saved, &caller_stack_, &caller_stack_bytes_);
  }

 private:
  /// Not a power of two, or the tops of all stacks would share a few cache sets.
  static constexpr std::size_t kStackBytes = (64 << 10) + 832;
  using Stack = std::array<char, kStackBytes>;

  static void start(boost::context::detail::transfer_t from) {
    auto* self = static_cast<Fiber*>(from.data);
    self->caller_ = from.fctx;
    enter_stack(nullptr, &self->caller_stack_, &self->caller_stack_bytes_);
    while (true) self->body_();
  }

  /// ThreadSanitizer must hear of the switch in the very function that makes it.
  boost::context::detail::fcontext_t jump(boost::context::detail::fcontext_t to,
                                          [[maybe_unused]] void* identity) {
#ifdef OPTIPERC_TSAN_FIBERS
    __tsan_switch_to_fiber(identity, 0);
#endif
    return boost::context::detail::jump_fcontext(to, this).fctx;
  }

#ifdef OPTIPERC_TSAN_FIBERS
  static void* new_identity() { return __tsan_create_fiber(0); }
  static void* current_identity() { return __tsan_get_current_fiber(); }
#else
  static void* new_identity() { return nullptr; }
  static void* current_identity() { return nullptr; }
#endif

#ifdef __SANITIZE_ADDRESS__
  static void leave_stack(void** saved, const void* next, std::size_t bytes) {
    __sanitizer_start_switch_fiber(saved, next, bytes);
  }
  static void enter_stack(void* saved, const void** last, std::size_t* bytes) {
    __sanitizer_finish_switch_fiber(saved, last, bytes);
  }
#else
  static void leave_stack(void** /*saved*/, const void* /*next*/, std::size_t /*bytes*/) {}
  static void enter_stack(void* /*saved*/, const void** /*last*/, std::size_t* /*bytes*/) {}
#endif

  void (*body_)();
  std::unique_ptr<Stack> stack_ = std::make_unique<Stack>();
  boost::context::detail::fcontext_t context_;
  boost::context::detail::fcontext_t caller_ = nullptr;
  const void* caller_stack_ = nullptr;
  std::size_t caller_stack_bytes_ = 0;
  void* identity_ = new_identity();
  void* caller_identity_ = nullptr;
};

}  // namespace simt

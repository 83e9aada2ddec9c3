#pragma once

#include <sanitizer/asan_interface.h>

#include <array>
#include <boost/context/detail/fcontext.hpp>
#include <cstddef>
#include <memory>

namespace simt {

/// A stack of its own that runs `body` for ever, a stretch at a time. It uses Boost's bare context
/// switch, because the `fiber` class needs system calls to work under AddressSanitizer.
class Fiber {
 public:
  explicit Fiber(void (*body)())
      : body_(body),
        context_(boost::context::detail::make_fcontext(stack_->end(), kStackBytes, start)) {}

  void resume() {
    void* saved = nullptr;
    leave_stack(&saved, stack_->data(), kStackBytes);
    context_ = boost::context::detail::jump_fcontext(context_, this).fctx;
    enter_stack(saved, nullptr, nullptr);
  }

  /// From inside the fiber.
  void suspend() {
    void* saved = nullptr;
    leave_stack(&saved, caller_stack_, caller_stack_bytes_);
    caller_ = boost::context::detail::jump_fcontext(caller_, nullptr).fctx;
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
};

}  // namespace simt

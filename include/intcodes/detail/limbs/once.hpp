// Work that is put off until it is needed, and then done by exactly one thread.
#pragma once

#include <atomic>
#include <concepts>
#include <mutex>

#include <intcodes/detail/compiler.hpp>
#include <intcodes/detail/limbs/fork_delay.hpp>
#include <intcodes/detail/limbs/function_ref.hpp>

namespace intcodes::detail {

/// Like std::call_once, but a call after the first costs only one inlined load, and a fork()
/// waits for work that has begun.
class once {
 public:
  /// Returns when `work` has been done, by this thread or another. If it throws, the next call
  /// tries again.
  template <std::invocable Work>
  void operator()(const Work& work) {
    if (!done_.load(std::memory_order_acquire)) [[unlikely]] {
      run(work);
    }
  }

  /// The same with no lock, for an object that no other thread can see yet. Needs a first call.
  template <std::invocable Work>
  void while_unshared(const Work& work) {
    work();
    done_.store(true, std::memory_order_relaxed);
  }

 private:
  INTCODES_NOINLINE void run(function_ref<void()> work) {
    [[maybe_unused]] const fork_delay delay;
    const std::scoped_lock lock(mutex_);
    if (done_.load(std::memory_order_relaxed)) return;
    work();
    done_.store(true, std::memory_order_release);
  }

  std::atomic<bool> done_ = false;
  std::mutex mutex_;
};

}  // namespace intcodes::detail

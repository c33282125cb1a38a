// Keeps fork() from copying a table that another thread has half built. The child has no such
// thread, and would wait for the table for ever.
#pragma once

#if defined(__unix__) || defined(__APPLE__)
#include <pthread.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>
#endif

namespace intcodes::detail {

/// While one lives, a fork() in another thread waits. A thread may have several, but meanwhile must
/// not wait for a thread that has yet to make its own.
class fork_delay {
#if defined(__unix__) || defined(__APPLE__)
 public:
  fork_delay() {
    static_cast<void>(registered_);
    if (depth()++ != 0) return;
    const std::scoped_lock lock(gate_);
    ++threads_;
  }
  ~fork_delay() {
    if (--depth() == 0) --threads_;
  }
  fork_delay(const fork_delay&) = delete;
  fork_delay& operator=(const fork_delay&) = delete;

 private:
  static unsigned& depth() {
    static thread_local unsigned own = 0;
    return own;
  }

  static void before_fork() {
    gate_.lock();
    while (threads_ != 0) std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
  static void after_fork() { gate_.unlock(); }

  static inline std::mutex gate_;                    // held by a thread that forks
  static inline std::atomic<unsigned> threads_ = 0;  // that have a fork_delay
  // At the start of the program: a fork could interrupt a registration on first use, too.
  static inline const int registered_ = ::pthread_atfork(before_fork, after_fork, after_fork);
#endif
};

}  // namespace intcodes::detail

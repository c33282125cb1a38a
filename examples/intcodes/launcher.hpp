// Starts the user's command, and sees to it that nothing of it is left behind.
//
// A program that is killed cannot clean up. So each worker has a small process of its own, which
// starts the commands and listens on a socket. When that closes, for whatever reason, the process
// ends its command with all descendants, and then itself.
#pragma once

#include <unistd.h>

#include <cstdint>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

namespace examples {

/// Throws std::system_error with errno, unless `worked`.
inline void require_system(bool worked, const std::string& what) {
  if (!worked) throw std::system_error(errno, std::generic_category(), what);
}

/// An open file, or -1.
class descriptor {
 public:
  explicit descriptor(int number = -1) : number_(number) {}
  descriptor(const descriptor&) = delete;
  descriptor& operator=(const descriptor&) = delete;
  ~descriptor() { reset(); }

  [[nodiscard]] int get() const { return number_; }
  void reset(int number = -1) {
    if (number_ >= 0) close(number_);
    number_ = number;
  }

 private:
  int number_;
};

/// The way to one of those processes. Each start() needs its finish().
struct launcher {
  int socket;

  /// Starts the command for a prime, with these files as its standard output and error.
  void start(std::uint64_t prime, int output, int errors) const;
  /// Once the socket is readable: the status as waitpid gives it, or minus errno if the command
  /// could not be started. Nothing if the launcher has been closed.
  [[nodiscard]] std::optional<int> status() const;
  /// Ends what is left of the command, and waits for that: SIGTERM, and SIGKILL half a second
  /// later.
  void finish() const;
};

/// All of them. While it lives, SIGINT, SIGTERM, SIGHUP and SIGQUIT end the program only after the
/// commands. There may be one at a time. Make it before any thread, and while the program is small.
class launchers {
 public:
  launchers(const std::vector<std::string>& command, std::size_t count);
  launchers(const launchers&) = delete;
  launchers& operator=(const launchers&) = delete;
  ~launchers();

  [[nodiscard]] launcher operator[](std::size_t worker) const;

  /// Ends all commands, and waits for that. Other threads may be using their launchers.
  static void close_all();

  /// A thread calls this first, so that it is the main thread that those signals stop.
  static void leave_signals_to_main_thread();
};

}  // namespace examples

// A progress line on standard error, for work that turns out to be long.
#pragma once

#include <unistd.h>

#include <chrono>
#include <iostream>
#include <string>
#include <utility>

namespace examples {

/// Such as "[#####....................] 20%".
inline std::string progress_bar(std::size_t percent) {
  std::string bar(percent / 4, '#');
  bar.resize(25, '.');
  return '[' + bar + "] " + std::to_string(percent) + '%';
}

/// On a terminal it redraws one line, and wipes it at the end. Elsewhere it is silent, or with
/// `log` writes a line every few seconds.
class progress_line {
 public:
  explicit progress_line(bool log = false) : log_(log) {}
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;
  ~progress_line() { wipe(); }

  /// Makes room for a message. The next show() draws the line again.
  void wipe() {
    if (std::exchange(drawn_, false)) std::cerr << "\r\033[K";
  }

  [[nodiscard]] bool on_terminal() const { return terminal_; }

  void show(const std::string& text) {
    const clock::time_point now = clock::now();
    if (now - last_ < std::chrono::milliseconds(terminal_ ? 200 : 2000)) return;
    last_ = now;
    if (terminal_) {
      std::cerr << "\r\033[K" + text;
      drawn_ = true;
    } else if (log_) {
      std::cerr << text + '\n';
    }
  }

 private:
  using clock = std::chrono::steady_clock;

  bool log_;
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  bool drawn_ = false;
  clock::time_point last_ = clock::now();
};

}  // namespace examples

// One run of the user's command: what it prints, and how it ends.
#pragma once

#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <functional>
#include <mutex>
#include <streambuf>

#include "../common/text.hpp"
#include "launcher.hpp"

namespace examples {

/// Reads as the command's standard output. Of its standard error, only the end is kept.
class command_output : public std::streambuf {
  using clock = std::chrono::steady_clock;

 public:
  /// The caller holds `turn`, which is let go during each wait. `pause` is called before each
  /// read. The time that it takes, or that it takes to get the turn back, does not count against
  /// the command.
  command_output(launcher way, std::uint64_t prime, double timeout,
                 std::unique_lock<std::mutex>& turn, std::function<void()> pause)
      : way_(way), turn_(turn), pause_(std::move(pause)), deadline_(after(timeout)) {
    const descriptor output(open_pipe(output_));
    const descriptor errors(open_pipe(errors_));
    way_.start(prime, output.get(), errors.get());
  }

  /// Drops the rest of the output, and ends the command if it does not end soon by itself. Call it
  /// once, before the functions below.
  void finish() {
    const bool was_over = over_;
    deadline_ = std::min(deadline_, after(0.2));
    while (!over_) underflow();
    timed_out_ = timed_out_ && was_over;
    turn_.unlock();
    way_.finish();
    turn_.lock();
    pollfd waiting{errors_.get(), POLLIN, 0};
    for (int k = 0; k < 16 && errors_.get() >= 0 && poll(&waiting, 1, 0) > 0; ++k) read_errors();
  }

  /// Whether the launcher has ended, so that no further command can run.
  [[nodiscard]] bool launcher_closed() const { return closed_; }
  /// errno if the command could not be started, and otherwise 0.
  [[nodiscard]] int start_error() const { return std::max(0, -status_.value_or(0)); }
  /// Whether the command ended well, but something that it started still held its output.
  [[nodiscard]] bool left_a_writer() const { return status_ == 0 && output_.get() >= 0; }

  /// How the command failed. Empty if it did not, or if finish() ended it.
  [[nodiscard]] std::string failure() const {
    if (timed_out_) return "it outlasted --timeout";
    if (start_error() != 0) return std::generic_category().message(start_error());
    const int status = status_.value_or(0);
    if (status == 0) return "";
    if (WIFEXITED(status)) return "it ended with status " + std::to_string(WEXITSTATUS(status));
    return "it was ended by signal " + std::to_string(WTERMSIG(status));
  }

  /// The last lines of its standard error.
  [[nodiscard]] std::string last_words() const { return std::string(trim(words_, " \t\r\n")); }

 private:
  /// A process that the command left in the background may print until it is silent for so long.
  static constexpr double linger_seconds = 1;
  static constexpr std::size_t kept_error_bytes = 2000;

  static clock::time_point after(double seconds) {
    return clock::now() +
           std::chrono::duration_cast<clock::duration>(std::chrono::duration<double>(seconds));
  }

  /// Returns the end to write to.
  static int open_pipe(descriptor& reading) {
    int ends[2];
    require_system(pipe(ends) == 0, "cannot make a pipe");
    reading.reset(ends[0]);
    return ends[1];
  }

  /// Closes the file at its end.
  std::size_t read_piece(descriptor& file) {
    const ssize_t count = read(file.get(), piece_.data(), piece_.size());
    if (count <= 0) file.reset();
    return count <= 0 ? 0 : static_cast<std::size_t>(count);
  }

  void read_errors() {
    words_.append(piece_.data(), read_piece(errors_));
    if (words_.size() > kept_error_bytes)
      words_.replace(0, words_.size() - kept_error_bytes + 3, "...");
  }

  int underflow() override {
    while (!over_) {
      const clock::time_point limit = status_ ? silence_ends_ : deadline_;
      const auto wait = std::chrono::ceil<std::chrono::milliseconds>(limit - clock::now()).count();
      pollfd files[] = {
          {output_.get(), POLLIN, 0}, {errors_.get(), POLLIN, 0}, {way_.socket, POLLIN, 0}};
      // A command that prints faster than it is read keeps the turn. Nothing is gained by reading
      // several such at once, and each would take the memory of a reply.
      const bool is_ahead = egptr() - eback() >= std::ssize(piece_) / 2 && poll(files, 3, 20) > 0;
      if (!is_ahead) {
        turn_.unlock();
        poll(files, 3, static_cast<int>(std::clamp<std::int64_t>(wait, 0, 60'000)));
      }
      const clock::time_point woken = clock::now();
      if (!is_ahead) turn_.lock();
      pause_();
      deadline_ += clock::now() - woken;

      if (files[1].revents != 0) read_errors();
      if (files[2].revents != 0) {
        const std::optional<int> status = way_.status();
        closed_ = !status;
        if (status) status_ = status;
        deadline_ = std::max(deadline_, after(2 * linger_seconds));
      }
      const std::size_t count = files[0].revents != 0 ? read_piece(output_) : 0;
      if (count != 0 || files[2].revents != 0) silence_ends_ = after(linger_seconds);
      over_ = closed_ || (status_ && (status_ != 0 || output_.get() < 0 || woken >= silence_ends_));
      if (!over_ && woken >= deadline_) over_ = timed_out_ = true;
      setg(piece_.data(), piece_.data(), piece_.data() + count);
      if (count != 0) return traits_type::to_int_type(piece_[0]);
    }
    return traits_type::eof();
  }

  launcher way_;
  std::unique_lock<std::mutex>& turn_;
  std::function<void()> pause_;
  descriptor output_;
  descriptor errors_;
  std::vector<char> piece_ = std::vector<char>(1 << 16);
  std::string words_;
  clock::time_point deadline_;
  clock::time_point silence_ends_;
  std::optional<int> status_;
  bool over_ = false;
  bool timed_out_ = false;
  bool closed_ = false;
};

}  // namespace examples

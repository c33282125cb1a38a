// A progress bar for a file that takes long to get through.
#pragma once

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <memory>
#include <string>

#include "../common/progress.hpp"

namespace examples {

/// While it lives, whatever goes to standard error wipes the progress line first.
class wiping_errors : public std::streambuf {
 public:
  explicit wiping_errors(progress_line& line) : line_(line), errors_(std::cerr.rdbuf(this)) {}
  wiping_errors(const wiping_errors&) = delete;
  wiping_errors& operator=(const wiping_errors&) = delete;
  ~wiping_errors() override { std::cerr.rdbuf(errors_); }

 private:
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    line_.wipe();
    return errors_->sputn(text, count);
  }
  int overflow(int c) override {
    line_.wipe();
    return c < 0 ? 0 : errors_->sputc(static_cast<char>(c));
  }
  int sync() override { return errors_->pubsync(); }

  progress_line& line_;
  std::streambuf* errors_;
};

/// The bytes of a file, with a bar that shows how many of them have been read.
class watched_file : public std::streambuf {
 public:
  /// "-" is standard input. Gives null if there is to be no bar: standard error is no terminal,
  /// the results go to a terminal themselves, or the input is not a readable file of known size.
  static std::unique_ptr<watched_file> open(const std::string& path) {
    if (isatty(STDERR_FILENO) == 0 || isatty(STDOUT_FILENO) != 0) return nullptr;
    struct stat file {};
    const bool named = path != "-";
    if ((named ? stat(path.c_str(), &file) : fstat(STDIN_FILENO, &file)) != 0) return nullptr;
    if (!S_ISREG(file.st_mode)) return nullptr;
    auto watched = std::make_unique<watched_file>();
    watched->size_ = file.st_size - (named ? 0 : lseek(STDIN_FILENO, 0, SEEK_CUR));
    if (named) watched->source_ = watched->file_.open(path, std::ios::in | std::ios::binary);
    if (watched->source_ == nullptr || watched->size_ <= 0) return nullptr;
    return watched;
  }

 private:
  int underflow() override {
    const auto percent = static_cast<std::size_t>(100 * std::min(read_, size_) / size_);
    line_.show(progress_bar(percent));
    const std::streamsize count = source_->sgetn(piece_.data(), std::ssize(piece_));
    read_ += count;
    setg(piece_.data(), piece_.data(), piece_.data() + count);
    return count == 0 ? traits_type::eof() : traits_type::to_int_type(piece_[0]);
  }
  std::streamsize showmanyc() override { return source_->in_avail(); }

  std::filebuf file_;
  std::streambuf* source_ = std::cin.rdbuf();
  std::int64_t size_ = 0;
  std::int64_t read_ = 0;
  std::array<char, 256> piece_{};  // short, so that the bar moves when each line is slow
  progress_line line_;
  wiping_errors errors_{line_};
};

}  // namespace examples

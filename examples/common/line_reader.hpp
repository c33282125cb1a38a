// Lines of text, from files as people save them.
#pragma once

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "text.hpp"

namespace examples {

/// A fault in what the user gave. The message names the file, the line and the cause.
struct bad_input : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The file ends where no whole file can.
struct cut_short : bad_input {
  using bad_input::bad_input;
};

inline constexpr std::size_t max_line_bytes = std::size_t{64} << 20;

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and any line end. Lines come
/// out in UTF-8.
class line_reader {
 public:
  line_reader(std::streambuf& source, std::string name, std::ostream& warnings)
      : source_(&source), name_(std::move(name)), warnings_(&warnings) {}

  /// "-" is standard input.
  explicit line_reader(const std::string& path)
      : source_(std::cin.rdbuf()), name_("standard input") {
    if (path == "-") return;
    name_ = path;
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
      throw bad_input(path + ": is a folder, not a file");
    source_ = file_.open(path, std::ios::in | std::ios::binary);
    if (source_ == nullptr)
      throw bad_input(path + ": cannot be opened: " + std::generic_category().message(errno));
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string where() const {
    return name_ + ": line " + std::to_string(std::max<std::size_t>(number_, 1));
  }
  [[noreturn]] void fail(const std::string& cause) const {
    throw bad_input(where() + ": " + cause);
  }

  /// `place` is what where() gave, on this line or an earlier one.
  void warn(const std::string& place, const std::string& text) const {
    *warnings_ << place + ": warning: " + text + '\n';
  }

  /// Whether the next line may be slow to come.
  [[nodiscard]] bool may_wait() const { return source_->in_avail() <= 0; }

  /// Returns false at the end of the file. The line is simplified.
  bool next(std::string& line) {
    if (!next_by_units(line)) return false;
    if (std::any_of(line.begin(), line.end(), [](char c) { return (c & 0x80) != 0 || c == 0x1A; }))
      simplify(line);
    return true;
  }

  /// The same, but the line stays as it is, and is valid until the next call. It reads far ahead,
  /// so it is much faster, and does not suit a dialogue.
  bool next_verbatim(std::string_view& line) {
    if (unit_bytes_ == 0) detect_encoding();
    if (unit_bytes_ != 1) {
      const bool found = next_by_units(converted_);
      line = converted_;
      return found;
    }
    if (after_return_ && (used_ < ahead_.size() || read_ahead()) && ahead_[used_] == '\n') ++used_;
    ++number_;
    std::size_t length = 0;
    do {
      length += std::strcspn(ahead_.c_str() + used_ + length, "\r\n");  // a NUL stops it too
      if (length > max_line_bytes) fail(too_long);
      ended_ = used_ + length < ahead_.size();
    } while (!ended_ && read_ahead());
    line = {ahead_.data() + used_, length};
    used_ += length;
    if (ended_ && ahead_[used_] == '\0') fail_on_nul();
    after_return_ = ended_ && ahead_[used_++] == '\r';
    if (ended_ || length != 0) return true;
    --number_;
    return false;
  }

  /// Whether the last line had a line end. If not, the file may have been cut short in it.
  [[nodiscard]] bool line_ended() const { return ended_; }

  /// Turns Unicode's other spaces and its minus sign into the plain ones, and drops unseen marks.
  static void simplify(std::string& line) {
    static constexpr std::pair<std::string_view, std::string_view> plainer[] = {
        {"\uFEFF", ""},  {"\u200B", ""},  {"\x1A", ""},    {"\u00A0", " "},
        {"\u2009", " "}, {"\u202F", " "}, {"\u3000", " "}, {"\u2212", "-"}};
    std::string out;
    for (std::string_view rest = line; !rest.empty();) {
      std::pair<std::string_view, std::string_view> step{rest.substr(0, 1), rest.substr(0, 1)};
      for (const auto& known : plainer) {
        if (rest.starts_with(known.first)) step = known;
      }
      out += step.second;
      rest.remove_prefix(step.first.size());
    }
    line = std::move(out);
  }

 private:
  static constexpr const char* too_long = "the line is longer than 64 MiB, which is the limit";

  bool next_by_units(std::string& line) {
    if (unit_bytes_ == 0) detect_encoding();
    line.clear();
    ++number_;
    std::int64_t c = character();
    if (c == '\n' && after_return_) c = character();
    if (c < 0) {
      --number_;
      return false;
    }
    for (; c >= 0 && c != '\n' && c != '\r'; c = character()) {
      if (c == 0) fail_on_nul();
      if (line.size() >= max_line_bytes) fail(too_long);
      append(line, static_cast<std::uint32_t>(c));
    }
    after_return_ = c == '\r';
    ended_ = c >= 0;
    return true;
  }

  // Returns whether there was more to read.
  bool read_ahead() {
    constexpr std::streamsize block = 1 << 16;
    ahead_.erase(0, std::exchange(used_, 0));
    const std::size_t had = ahead_.size();
    ahead_.resize(had + block);
    ahead_.resize(had + static_cast<std::size_t>(source_->sgetn(ahead_.data() + had, block)));
    return ahead_.size() > had;
  }

  // After a crash, a file system may show zeros in place of the end of a file.
  [[noreturn]] void fail_on_nul() {
    const std::string cause = "a NUL byte; this is not a text file, or it mixes encodings";
    int next = 0;
    for (std::size_t seen = 0; next == 0 && seen < max_line_bytes; ++seen) next = byte();
    if (next < 0) throw cut_short(where() + ": " + cause);
    fail(cause);
  }

  [[noreturn]] void fail_in_character() const {
    throw cut_short(where() + ": the file ends in the middle of a character; it is cut short");
  }

  int byte() {
    if (used_ < ahead_.size()) return static_cast<unsigned char>(ahead_[used_++]);
    return source_->sbumpc();
  }

  // The next code unit, or -1 at the end.
  std::int64_t unit() {
    std::int64_t value = 0;
    for (int i = 0; i < unit_bytes_; ++i) {
      const std::int64_t next = byte();
      if (next < 0 && i == 0) return -1;
      if (next < 0) fail_in_character();
      value = big_endian_ ? value << 8 | next : value | next << 8 * i;
    }
    return value;
  }

  // The same, but the two units that UTF-16 has for a character beyond 16 bits are joined.
  std::int64_t character() {
    const std::int64_t high = unit();
    if (unit_bytes_ != 2 || high < 0xD800 || high >= 0xDC00) return high;
    const std::int64_t low = unit();
    if (low < 0) fail_in_character();
    if (low < 0xDC00 || low >= 0xE000) fail("half a character; this is not valid UTF-16");
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
  }

  // A text starts with a byte-order mark or an ASCII character, so zero bytes betray wide units.
  void detect_encoding() {
    const auto starts = [this](std::string_view pattern) {
      for (std::size_t i = 0; i < pattern.size(); ++i) {
        if (i == ahead_.size()) {
          if (source_->sgetc() < 0) return false;
          ahead_ += static_cast<char>(source_->sbumpc());
        }
        if (pattern[i] != '.' && pattern[i] != ahead_[i]) return false;
      }
      return true;
    };
    using namespace std::string_view_literals;
    if (starts("\x1F\x8B") || starts("PK\x03\x04"))
      fail("the file is compressed or a workbook; save it as plain text");
    big_endian_ = starts("\0"sv) || starts("\xFE\xFF");
    unit_bytes_ = big_endian_ || starts(".\0"sv) || starts("\xFF\xFE") ? 2 : 1;
    if (unit_bytes_ == 2 && starts(big_endian_ ? "\0\0"sv : "..\0\0"sv)) unit_bytes_ = 4;
  }

  void append(std::string& line, std::uint32_t c) const {
    const auto put = [&line](std::uint32_t bits) { line += static_cast<char>(bits); };
    if (unit_bytes_ == 1 || c < 0x80) return put(c);
    if (c > 0x10FFFF || (c >= 0xD800 && c < 0xE000)) c = 0xFFFD;
    if (c > 0xFFFF) put(0xF0 | c >> 18);
    if (c >= 0x800) put(c > 0xFFFF ? 0x80 | (c >> 12 & 0x3F) : 0xE0 | c >> 12);
    put(c >= 0x800 ? 0x80 | (c >> 6 & 0x3F) : 0xC0 | c >> 6);
    put(0x80 | (c & 0x3F));
  }

  std::filebuf file_;
  std::streambuf* source_;
  std::string name_;
  std::ostream* warnings_ = &std::cerr;
  std::string ahead_;
  std::string converted_;
  std::size_t used_ = 0;
  std::size_t number_ = 0;
  int unit_bytes_ = 0;
  bool big_endian_ = false;
  bool after_return_ = false;
  bool ended_ = true;
};

}  // namespace examples

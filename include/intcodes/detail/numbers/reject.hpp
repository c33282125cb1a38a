// Messages for errors, and how a bad argument is refused:
//
//     reject({"bits = ", bits, "; it must be at most ", most});
//
// The pieces are joined out of line and only on failure, so a check adds little code to its caller.
#pragma once

#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>

#include <intcodes/detail/numbers/text.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A piece of a message: words or a number. It borrows what it is given.
class phrase {
 public:
  // NOLINTBEGIN(google-explicit-constructor): phrases are written as braced lists.
  phrase(const char* words) : words_(words) {}
  phrase(std::string_view words) : words_(words) {}
  phrase(const std::string& words) : words_(words) {}
  phrase(std::size_t count) : count_(count), is_number_(true) {}
  phrase(limbs number) : number_(number), is_number_(true) {}
  phrase(const natural& number) : number_(number), is_number_(true) {}
  // NOLINTEND(google-explicit-constructor)

  /// A very long number is shown by its ends.
  [[nodiscard]] INTCODES_NOINLINE std::string text() const {
    if (!is_number_) return std::string(words_);
    std::string digits = to_decimal(number_.empty() ? natural(count_) : natural(number_));
    const std::size_t length = digits.size();
    if (length <= max_whole_digits) return digits;
    digits.replace(end_digits, length - 2 * end_digits, "...");
    return digits.append(" (").append(std::to_string(length)).append(" digits)");
  }

 private:
  static constexpr std::size_t max_whole_digits = 80;  // a line of a terminal
  static constexpr std::size_t end_digits = 20;

  std::string_view words_;
  limbs number_;
  std::size_t count_ = 0;
  bool is_number_ = false;
};

/// The phrases, joined.
INTCODES_COLD inline std::string sentence(std::initializer_list<phrase> phrases) {
  std::string text;
  for (const phrase& next : phrases) text += next.text();
  return text;
}

/// Throws std::invalid_argument with that sentence.
[[noreturn]] INTCODES_COLD inline void reject(std::initializer_list<phrase> phrases) {
  throw std::invalid_argument(sentence(phrases));
}

[[noreturn]] INTCODES_COLD INTCODES_NOINLINE inline void reject_length(const char* name,
                                                                       std::size_t actual,
                                                                       std::size_t expected) {
  reject({name, " has ", actual, " entries; it needs ", expected});
}

inline void require_length(const char* name, std::size_t actual, std::size_t expected) {
  if (actual != expected) reject_length(name, actual, expected);
}

INTCODES_END_COLD
}  // namespace intcodes::detail

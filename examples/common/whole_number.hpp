// Reads a whole number that may be written as a decimal, such as 34.0 or 3.4E+01.
//
// Such a number has been through floating point, which may have rounded it. It is accepted only
// where that is ruled out, since an exact result from a rounded input is simply wrong.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include <intcodes/core/text.hpp>

#include "text.hpp"

namespace examples {

using Int = boost::multiprecision::cpp_int;

inline constexpr std::size_t max_digits = 4'000'000;

/// What the writer of a decimal meant by it.
enum class notation {
  /// An integer. It is intact if all its digits are spelled out and it is below 2^53, up to which a
  /// double holds every integer.
  integer,
  /// The same from a person or a spreadsheet, where 1.000 may also mean a thousand.
  spreadsheet,
  /// A real, whose value is what is written. Either of those two conditions is enough.
  real,
};

/// The number digits * 10^exponent, with a sign.
struct decimal {
  bool negative = false;
  std::string digits;
  std::int64_t exponent = 0;

  /// Nothing if the text is no decimal. Any of `exponent_marks` starts the exponent.
  static std::optional<decimal> from(std::string_view text, std::string_view exponent_marks) {
    decimal made;
    made.negative = take_sign(text);
    if (const std::size_t at = text.find_first_of(exponent_marks); at != std::string_view::npos) {
      std::string_view power = text.substr(at + 1);
      const bool divides = take_sign(power);
      if (!is_digits(power)) return std::nullopt;
      constexpr std::int64_t huge = 1'000'000'000;  // larger exponents all have the same effect
      for (const char c : power) made.exponent = std::min(huge, 10 * made.exponent + (c - '0'));
      if (divides) made.exponent = -made.exponent;
      text = text.substr(0, at);
    }
    made.digits = text;
    if (const std::size_t point = text.find('.'); point != std::string_view::npos) {
      made.digits.erase(point, 1);
      made.exponent -= static_cast<std::int64_t>(made.digits.size() - point);
    }
    return is_digits(made.digits) ? std::optional(made) : std::nullopt;
  }

  /// Removes a leading + or -, and returns whether it was a -.
  static bool take_sign(std::string_view& text) {
    const bool minus = text.starts_with('-');
    if (minus || text.starts_with('+')) text.remove_prefix(1);
    return minus;
  }
};

/// Whether the point in an unsigned decimal could set off thousands, as in 12.000.
inline bool may_mark_thousands(std::string_view size) {
  const std::size_t point = size.find('.');
  return point <= 3 && size.size() == point + 4 && size[0] != '0' &&
         is_digits(size.substr(point + 1));
}

/// Reads such a decimal, and all that intcodes::parse_integer does. Throws std::invalid_argument
/// with the cause.
inline Int parse_whole_number(std::string_view text, notation kind) {
  if (text.size() > max_digits)
    throw std::invalid_argument("a number has more than 4000000 digits, which is the limit");
  std::string_view size = text;
  decimal::take_sign(size);
  if (is_digits(size)) return intcodes::parse_integer(text);

  const auto refusal = [text](const std::string& cause) {
    return std::invalid_argument(in_quotes(text) + ' ' + cause);
  };
  const bool spreadsheet = kind == notation::spreadsheet;
  std::optional<decimal> number = decimal::from(text, spreadsheet ? "eE" : "eEdD");  // D: Fortran
  if (!number) {
    if (!spreadsheet && text.find('.') != std::string_view::npos) throw refusal("is not a number");
    return intcodes::parse_integer(text);  // it is hexadecimal, or this says what is wrong
  }
  auto& [negative, digits, exponent] = *number;
  if (trim(digits, "0").empty()) return 0;
  if (spreadsheet && may_mark_thousands(size))
    throw refusal("has a decimal point or a thousands separator; write digits only");

  const bool spelled_out = exponent <= 0;
  for (; exponent < 0 && digits.ends_with('0'); ++exponent) digits.pop_back();
  if (exponent < 0) throw refusal("is not a whole number");
  // 16 more zeros put any number above 2^53, where one that leaves out digits is refused.
  digits.append(static_cast<std::size_t>(std::min<std::int64_t>(exponent, 16)), '0');
  const Int value = intcodes::parse_integer(digits);
  const bool exact_as_double = value < std::uint64_t{1} << 53;
  if (kind == notation::real ? !spelled_out && !exact_as_double
                             : !spelled_out || !exact_as_double) {
    throw refusal(
        std::string(spelled_out ? "is a decimal of 2^53 or more" : "is in scientific notation") +
        " and may have lost digits; write the integer in full" +
        (spreadsheet ? " (in a spreadsheet, format the cells as text)" : ""));
  }
  return negative ? Int(-value) : value;
}

}  // namespace examples

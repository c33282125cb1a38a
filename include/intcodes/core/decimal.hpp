// Whole numbers that a spreadsheet or a program wrote with a point or an exponent.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include <intcodes/core/text.hpp>

namespace intcodes::detail {

/// What a decimal stands for, which decides whether it can be trusted.
enum class notation {
  /// An integer that went through floating point. It is intact only if all its digits are spelled
  /// out and it is below 2^53.
  integer,
  /// The same, from a person or a spreadsheet, whose point may also set off thousands.
  local_integer,
  /// A real, whose value is what is written. Digits may be left out below 2^53.
  real,
};

/// The number digits * 10^shift.
struct decimal {
  std::string digits;  // with their sign
  default_int shift;
};

inline std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

inline bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// Nothing if the text is no decimal. Any of `marks` starts the exponent.
inline std::optional<decimal> split_decimal(std::string_view text, std::string_view marks) {
  const std::size_t mark = std::min(text.size(), text.find_first_of(marks));
  const std::string_view power = mark == text.size() ? "0" : text.substr(mark + 1);
  const std::size_t point = std::min(mark, text.find('.'));
  const std::string_view fraction = text.substr(0, mark).substr(std::min(mark, point + 1));
  const std::string digits = std::string(text.substr(0, point)).append(fraction);
  if (!is_digits(without_sign(digits)) || !is_digits(without_sign(power)) ||
      without_sign(fraction) != fraction)
    return std::nullopt;
  return decimal{digits, parse_integer(power) - fraction.size()};
}

/// Reads what parse_integer does, and a decimal such as 34.0 or 3.4E+01 whose value is whole and
/// cannot have been rounded. Throws std::invalid_argument with the cause otherwise.
inline default_int parse_whole(std::string_view text, notation kind) {
  const std::string_view size = without_sign(text);
  if (is_digits(size)) return parse_integer(text);
  const bool local = kind == notation::local_integer;
  const std::optional<decimal> parts = split_decimal(text, local ? "eE" : "eEdD");
  if (!parts && !local && text.find('.') != std::string_view::npos)
    reject({in_quotes(text), " is not a number"});
  if (!parts) return parse_integer(text);

  const std::string& digits = parts->digits;
  const std::size_t last = digits.find_last_of("123456789");
  if (last == std::string::npos) return 0;
  if (local && size.size() <= 7 && size[0] != '0' && size.find('.') + 4 == size.size() &&
      size.find_first_of("eE") == std::string_view::npos) {
    reject({in_quotes(text), " has a decimal point or a thousands separator; write digits only"});
  }
  if (parts->shift + (digits.size() - 1 - last) < 0)
    reject({in_quotes(text), " is not a whole number"});

  const bool spelled_out = parts->shift <= 0;
  default_int value = parse_integer(
      spelled_out
          ? digits.substr(0, static_cast<std::size_t>(parts->shift + digits.size()))
          : digits +
                std::string(parts->shift < 16 ? parts->shift.convert_to<unsigned>() : 16, '0'));
  const bool fits_double = (abs(value) >> 53) == 0;
  if (kind == notation::real ? spelled_out || fits_double : spelled_out && fits_double)
    return value;
  reject({in_quotes(text),
          spelled_out ? " is a decimal of 2^53 or more" : " is in scientific notation",
          " and may have lost digits; write the integer in full",
          local ? " (in a spreadsheet, format the cells as text)" : ""});
}

}  // namespace intcodes::detail

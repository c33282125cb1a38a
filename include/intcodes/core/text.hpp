// Integers to and from text, the same way for every backend.
#pragma once

#include <string>
#include <string_view>

#include <intcodes/core/convert.hpp>

namespace intcodes {
namespace detail {

/// Needs every character to be a hexadecimal digit.
inline natural from_hexadecimal(std::string_view digits) {
  natural x;
  const std::span<limb> out = x.widen(ceil_div(digits.size(), 16));
  for (std::size_t i = 0; i < digits.size(); ++i) {
    const char digit = digits[digits.size() - 1 - i];
    const int value = digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
    out[i / 16] |= static_cast<limb>(value) << 4 * (i % 16);
  }
  x.trim();
  return x;
}

/// Changes ASCII letters only, whatever the locale.
inline std::string lower_case(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return out;
}

/// The text between quotes, shortened, with control characters spelled out.
inline std::string in_quotes(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 40);
  while (shown < text.size() && shown > 36 && (text[shown] & 0xC0) == 0x80) --shown;
  std::string out = "\"";
  for (const char c : text.substr(0, shown)) {
    if (const auto byte = static_cast<unsigned char>(c); byte < 0x20 || byte == 0x7F) {
      out.append("\\x").append(1, "01234567"[byte / 16]).append(1, "0123456789ABCDEF"[byte % 16]);
    } else {
      out += c;
    }
  }
  return out.append(shown < text.size() ? "...\"" : "\"");
}

[[noreturn]] inline void reject_number(std::string_view text, std::string_view digits) {
  if (text.empty()) reject({"an integer was expected, and the text is empty"});
  const bool numeric = digits.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
                       !digits.empty() && digits[0] >= '0' && digits[0] <= '9';
  if (numeric && digits.find_first_of("eE") != std::string_view::npos) {
    reject({in_quotes(text),
            " is in scientific notation and may have lost digits; write the integer "
            "in full (in a spreadsheet, format the cells as text)"});
  }
  if (numeric && digits.find_first_of(".,") != std::string_view::npos) {
    reject({in_quotes(text), " has a decimal point or a thousands separator; write digits only"});
  }
  reject({in_quotes(text), " is not an integer"});
}

}  // namespace detail

/// Reads an optional sign, then decimal digits or 0x and hexadecimal ones. Leading zeros never mean
/// octal. Throws std::invalid_argument on anything else, or if the value does not fit Int.
template <integer Int = detail::default_int>
[[nodiscard]] Int parse_integer(std::string_view text) {
  std::string_view digits = text;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  const bool hexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
  if (hexadecimal) digits.remove_prefix(2);
  const auto is_digit = [hexadecimal](char c) {
    return (c >= '0' && c <= '9') || (hexadecimal && (c | 0x20) >= 'a' && (c | 0x20) <= 'f');
  };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) {
    detail::reject_number(text, hexadecimal ? text : digits);
  }
  const auto value = hexadecimal ? detail::from_hexadecimal(digits) : detail::from_decimal(digits);
  if (negative && !value.is_zero()) {
    if constexpr (detail::has_sign<Int>) {
      // A built-in type has one more negative value than positive ones.
      detail::require_fit<Int>("the number", detail::builtin_integer<Int> ? value - 1 : value,
                               "its type");
      return static_cast<Int>(-detail::to_integer<Int>(value - 1) - 1);
    }
    detail::reject({detail::in_quotes(text), " is negative, and its type is unsigned"});
  }
  detail::require_fit<Int>("the number", value, "its type");
  return detail::to_integer<Int>(value);
}

/// The decimal digits of x, in less than quadratic time.
template <detail::integer_or_expression Int>
[[nodiscard]] std::string to_string(const Int& x) {
  const auto& value = detail::evaluated(x);
  std::string digits = detail::to_decimal(detail::to_natural(value));
  if (detail::is_negative(value)) digits.insert(digits.begin(), '-');
  return digits;
}

}  // namespace intcodes

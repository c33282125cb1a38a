// Long numbers to and from text, and quoting a piece of text in a message.
#pragma once

#include <string>
#include <string_view>

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

/// Changes ASCII letters only, whatever the locale.
inline std::string lower_case(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return out;
}

/// The text between quotes, shortened, with control characters spelled out.
INTCODES_ENTRY std::string in_quotes(std::string_view text);

/// The decimal digits of x, in less than quadratic time.
INTCODES_ENTRY std::string to_decimal(const natural& x);

/// The inverse. Needs every character to be a digit.
INTCODES_ENTRY natural from_decimal(std::string_view digits);

/// An optional sign, then decimal digits or 0x and hexadecimal ones. Anything else throws
/// std::invalid_argument with the cause.
INTCODES_ENTRY bigint parse_bigint(std::string_view text);

/// Reads what parse_bigint does, and also an integer that went through floating point, such as 34.0
/// or 3.4E+01. That is trusted only if all its digits are spelled out and it is below 2^53. Throws
/// std::invalid_argument with the cause otherwise, and for one such as 12.000, whose point may set
/// off thousands.
INTCODES_ENTRY bigint parse_whole(std::string_view text);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/numbers/text.ipp>
#endif

// Whole numbers that a spreadsheet or a program wrote with a point or an exponent.
#pragma once

#include <algorithm>
#include <string_view>

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/text.hpp>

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

inline std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

inline bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// Reads what parse_bigint does, and a decimal such as 34.0 or 3.4E+01 whose value is whole and
/// cannot have been rounded. Throws std::invalid_argument with the cause otherwise.
INTCODES_ENTRY bigint parse_whole(std::string_view text, notation kind);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/numbers/whole_decimal.ipp>
#endif

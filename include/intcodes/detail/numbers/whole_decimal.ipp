// Defines the entry points of whole_decimal.hpp.
#pragma once

#include <optional>
#include <string>

#include <intcodes/detail/numbers/reject.hpp>
#include <intcodes/detail/numbers/whole_decimal.hpp>

namespace intcodes::detail {

/// The number digits * 10^shift.
struct decimal {
  std::string digits;  // with their sign
  std::int64_t shift;
};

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
  const bigint exponent = parse_bigint(power);
  const auto size =
      static_cast<std::int64_t>(std::min<natural>(exponent.abs(), limb{1} << 60).low());
  return decimal{digits,
                 (exponent.negative() ? -size : size) - static_cast<std::int64_t>(fraction.size())};
}

INTCODES_ENTRY bigint parse_whole(std::string_view text, notation kind) {
  const std::string_view size = without_sign(text);
  if (is_digits(size)) return parse_bigint(text);
  const bool local = kind == notation::local_integer;
  const std::optional<decimal> parts = split_decimal(text, local ? "eE" : "eEdD");
  if (!parts && !local && text.find('.') != std::string_view::npos)
    reject({in_quotes(text), " is not a number"});
  if (!parts) return parse_bigint(text);

  const std::string& digits = parts->digits;
  const std::size_t last = digits.find_last_of("123456789");
  if (last == std::string::npos) return 0;
  if (local && size.size() <= 7 && size[0] != '0' && size.find('.') + 4 == size.size() &&
      size.find_first_of("eE") == std::string_view::npos) {
    reject({in_quotes(text), " has a decimal point or a thousands separator; write digits only"});
  }
  if (parts->shift + static_cast<std::int64_t>(digits.size() - 1 - last) < 0)
    reject({in_quotes(text), " is not a whole number"});

  const bool spelled_out = parts->shift <= 0;
  bigint value = parse_bigint(
      spelled_out
          ? digits.substr(0, digits.size() - static_cast<std::size_t>(-parts->shift))
          : digits + std::string(static_cast<std::size_t>(std::min<std::int64_t>(parts->shift, 16)),
                                 '0'));
  const bool fits_double = value.abs().bits() <= 53;
  if (kind == notation::real ? spelled_out || fits_double : spelled_out && fits_double)
    return value;
  reject({in_quotes(text),
          spelled_out ? " is a decimal of 2^53 or more" : " is in scientific notation",
          " and may have lost digits; write the integer in full",
          local ? " (in a spreadsheet, format the cells as text)" : ""});
}

}  // namespace intcodes::detail

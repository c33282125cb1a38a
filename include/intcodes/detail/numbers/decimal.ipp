// Defines the entry points of decimal.hpp.
#pragma once

#include <intcodes/detail/numbers/decimal.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

inline constexpr std::size_t decimal_chunk = 19;
inline constexpr limb decimal_base = 10'000'000'000'000'000'000U;

/// Writes x as exactly out.size() digits.
inline void write_decimal(natural x, std::span<char> out) {
  if (out.size() > 100 * decimal_chunk) {
    const std::size_t low = out.size() / 2;
    const division halves = divide(x, power(10, low));
    write_decimal(halves.quotient, out.first(out.size() - low));
    return write_decimal(halves.remainder, out.last(low));
  }
  const word_modulus base(decimal_base);
  for (std::size_t end = out.size(); end != 0;) {
    limb chunk = divide_by_word(x.widen(0).data(), x, base);
    x.trim();
    for (std::size_t i = 0; i < decimal_chunk && end != 0; ++i, chunk /= 10) {
      out[--end] = static_cast<char>('0' + chunk % 10);
    }
  }
}

INTCODES_ENTRY std::string to_decimal(const natural& x) {
  std::string digits(x.bits() * 31 / 100 + 1, '0');  // log10(2) < 0.31
  write_decimal(x, digits);
  return digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

INTCODES_ENTRY natural from_decimal(std::string_view digits) {
  if (digits.size() > 100 * decimal_chunk) {
    const std::size_t high = digits.size() / 2;
    return from_decimal(digits.substr(0, high)) * power(10, digits.size() - high) +
           from_decimal(digits.substr(high));
  }
  natural x;
  for (std::size_t start = 0; start < digits.size(); start += decimal_chunk) {
    limb scale = 1;
    limb chunk = 0;
    for (const char digit : digits.substr(start, decimal_chunk)) {
      scale *= 10;
      chunk = chunk * 10 + static_cast<limb>(digit - '0');
    }
    x.multiply_add(scale, chunk);
  }
  return x;
}

}  // namespace intcodes::detail

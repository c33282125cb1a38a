// Logarithms of long numbers: a quick estimate, and a proven one to any precision.
#pragma once

#include <cmath>

#include <intcodes/detail/numbers/natural.hpp>

namespace intcodes::detail {

/// log2(x) for x >= 1, to about 2^-51 relative. For prefilters and display only.
inline double log2_estimate(limbs x) {
  const std::size_t dropped = std::max<std::size_t>(bit_length(x), limb_bits) - limb_bits;
  return std::log2(static_cast<double>(bits_at(x, dropped))) + static_cast<double>(dropped);
}

/// An L with L <= log2(x) * 2^precision < L + 2, for x >= 1. Costs `precision` squarings.
///
/// Each squaring of the mantissa yields one bit. Truncation only lowers the mantissa, and its error
/// at step i weighs 2^-i, so the four guard bits keep the total below one unit.
inline natural log2_fixed(const natural& x, std::size_t precision) {
  const std::size_t point = precision + 4;
  const std::size_t whole = x.bits() - 1;
  natural mantissa = whole > point ? x >> (whole - point) : x << (point - whole);
  natural result = whole;
  for (std::size_t i = 0; i < precision; ++i) {
    const natural square = mantissa * mantissa;
    const std::size_t bit = square.bits() - 1 - 2 * point;
    mantissa = square >> (point + bit);
    result.multiply_add(2, bit);
  }
  return result;
}

/// Integers with lower <= 2^(y / 2^precision) <= upper, apart by 2^-43 of that value plus two.
struct power_bounds {
  natural lower;
  natural upper;
};

/// The mantissa is guessed in floating point, then proven by log2_fixed. Needs precision >= 64.
inline power_bounds exp2_fixed(const natural& y, std::size_t precision) {
  constexpr std::size_t point = 52;
  const std::size_t whole = (y >> precision).to_size();
  const natural target = y.slice(0, precision) + (natural(point) << precision);
  const double fraction = std::ldexp(static_cast<double>(bits_at(y, precision - 64)), -64);
  auto lower = static_cast<limb>(std::ldexp(std::exp2(fraction), point));
  limb upper = lower;
  while (log2_fixed(lower, precision) + 2 > target) lower -= 4;
  while (log2_fixed(upper, precision) < target) upper += 4;
  return {natural(lower) << whole >> point, (natural(upper) << whole >> point) + 1};
}

}  // namespace intcodes::detail

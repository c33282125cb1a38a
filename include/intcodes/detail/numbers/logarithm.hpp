// Logarithms to base 2 of long numbers, and the way back: a quick estimate in floating point, and
// proven bounds in fixed point, where an integer y stands for y / 2^precision.
#pragma once

#include <cassert>
#include <cmath>

#include <intcodes/detail/numbers/natural.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// log2(x) for x >= 1, to about 2^-51 relative. For prefilters and display only.
inline double log2_estimate(limbs x) {
  const std::size_t dropped = std::max<std::size_t>(bit_length(x), limb_bits) - limb_bits;
  return std::log2(static_cast<double>(bits_at(x, dropped))) + static_cast<double>(dropped);
}

/// An L with L <= log2(x) * 2^precision < L + 2. Needs x >= 1. Costs `precision` squarings.
///
/// 1. Write x = 2^whole m, with the mantissa m in [1, 2).
/// 2. Squaring m doubles its logarithm. So the next bit of log2(m) is 1 exactly if m^2 >= 2, and
///    then m^2 is halved.
/// 3. m is kept to precision + 4 bits. Cutting it only lowers it, and a cut at step i counts 2^-i
///    in the result. All cuts together cost less than one unit, and the bits not computed less than
///    one.
inline natural log2_fixed(const natural& x, std::size_t precision) {
  assert(!x.is_zero());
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

/// Bounds on 2^(y / 2^precision). A mantissa of 52 bits is guessed in floating point, and moved
/// down and up until log2_fixed proves that it lies on each side. Needs precision >= 64.
inline power_bounds exp2_fixed(const natural& y, std::size_t precision) {
  assert(precision >= limb_bits);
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

INTCODES_END_COLD
}  // namespace intcodes::detail

// A ratio of two logarithms, kept as the two integers so that nothing is rounded.
//
// The locality of a position is such a ratio: log(the weight of its helpers) / log(its modulus).
#pragma once

#include <compare>

#include <intcodes/detail/numbers/logarithm.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// log(weight) / log(modulus), for weight >= 1 and modulus >= 2.
struct log_ratio {
  natural weight = 1;
  natural modulus = 2;

  [[nodiscard]] double estimate() const { return log2_estimate(weight) / log2_estimate(modulus); }
};

/// Compares two ratios as real numbers.
///
/// 1. Where they share a number, or one is 0 or both are 1, the integers decide.
/// 2. Floating point decides where they differ by far more than its rounding.
/// 3. Otherwise multiply out, with fixed-point logarithms that are too low by less than 2 units, at
///    a growing precision. Equal ratios such as log 4 / log 2 and log 9 / log 3 never come apart,
///    so those that agree at 2,048 bits beyond the point count as equal.
inline std::weak_ordering compare(const log_ratio& a, const log_ratio& b) {
  if (a.modulus == b.modulus || a.weight == 1 || b.weight == 1) return a.weight <=> b.weight;
  if (a.weight == b.weight) return b.modulus <=> a.modulus;
  if (a.weight == a.modulus && b.weight == b.modulus) return std::weak_ordering::equivalent;
  if (a.estimate() < b.estimate() * (1 - 1e-12)) return std::weak_ordering::less;
  if (b.estimate() < a.estimate() * (1 - 1e-12)) return std::weak_ordering::greater;
  for (std::size_t precision = 128; precision <= 2048; precision *= 4) {
    const natural a_top = log2_fixed(a.weight, precision);
    const natural a_bottom = log2_fixed(a.modulus, precision);
    const natural b_top = log2_fixed(b.weight, precision);
    const natural b_bottom = log2_fixed(b.modulus, precision);
    if ((a_top + 2) * (b_bottom + 2) <= b_top * a_bottom) return std::weak_ordering::less;
    if ((b_top + 2) * (a_bottom + 2) <= a_top * b_bottom) return std::weak_ordering::greater;
  }
  return std::weak_ordering::equivalent;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

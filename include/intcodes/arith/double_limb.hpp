// Integers modulo 2^128, for sums of products: the native type, or enough of it.
#pragma once

#include <intcodes/arith/word.hpp>

namespace intcodes::detail {

#ifdef __SIZEOF_INT128__
using double_limb = uint128;

constexpr double_limb full_product(limb a, limb b) { return uint128{a} * b; }
#else
struct double_limb : limb_pair {
  explicit constexpr operator limb() const { return low; }

  friend constexpr double_limb operator+(double_limb a, double_limb b) {
    const limb sum = a.low + b.low;
    return {{sum, a.high + b.high + static_cast<limb>(sum < a.low)}};
  }
  friend constexpr double_limb operator-(double_limb a, double_limb b) {
    return {{a.low - b.low, a.high - b.high - static_cast<limb>(a.low < b.low)}};
  }
  /// For a shift of at most 64.
  friend constexpr double_limb operator>>(double_limb a, unsigned shift) {
    if (shift == limb_bits) return {{a.high, 0}};
    return {{funnel_right(a.high, a.low, shift), a.high >> shift}};
  }
};

constexpr double_limb full_product(limb a, limb b) { return {mul_wide(a, b)}; }
#endif

}  // namespace intcodes::detail

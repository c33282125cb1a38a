// Arithmetic on limbs, with and without a native 128-bit type.
//
// A limb is an unsigned 64-bit machine word, and long numbers are written in base 2^64 with limbs
// as their digits. In this folder "word" means such a machine word, never the word of a code.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include <intcodes/detail/compiler.hpp>

namespace intcodes::detail {

using limb = std::uint64_t;
inline constexpr unsigned limb_bits = 64;
inline constexpr limb all_ones = ~limb{0};

/// The value high * 2^64 + low.
struct limb_pair {
  limb low = 0;
  limb high = 0;
};

/// a / b, rounded up.
constexpr std::size_t ceil_div(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
/// The least multiple of b that is at least a.
constexpr std::size_t round_up(std::size_t a, std::size_t b) { return ceil_div(a, b) * b; }
/// The number of binary digits of x; 0 for 0.
constexpr unsigned bit_length(limb x) {
  return limb_bits - static_cast<unsigned>(std::countl_zero(x));
}

/// 2^bits - 1, for bits from 0 to 64.
constexpr limb low_mask(std::size_t bits) {
  return bits >= limb_bits ? all_ones : (limb{1} << bits) - 1;
}

/// The high word of (high, low) << shift, for shift below 64.
constexpr limb funnel_left(limb high, limb low, unsigned shift) {
  return high << shift | low >> 1 >> (limb_bits - 1 - shift);
}

/// The low word of (high, low) >> shift, for shift below 64.
constexpr limb funnel_right(limb high, limb low, unsigned shift) {
  return low >> shift | high << 1 << (limb_bits - 1 - shift);
}

/// The whole product a * b.
constexpr limb_pair mul_wide(limb a, limb b) {
#if INTCODES_HAS_INT128
  const uint128 product = uint128{a} * b;
  return {static_cast<limb>(product), static_cast<limb>(product >> limb_bits)};
#else
  // Each partial sum is at most (2^32 - 1)^2 + 2 (2^32 - 1) = 2^64 - 1.
  constexpr limb half = low_mask(32);
  const limb low = (a & half) * (b & half);
  const limb left = (a >> 32) * (b & half) + (low >> 32);
  const limb right = (a & half) * (b >> 32) + (left & half);
  return {a * b, (a >> 32) * (b >> 32) + (left >> 32) + (right >> 32)};
#endif
}

/// a * b + c, which always fits two words.
constexpr limb_pair mul_add(limb a, limb b, limb c) {
  limb_pair sum = mul_wide(a, b);
  sum.low += c;
  sum.high += static_cast<limb>(sum.low < c);
  return sum;
}

/// floor(x / d), for x.high < d. Slow: set-up code uses it to make reciprocals.
constexpr limb div_wide(limb_pair x, limb d) {
#if INTCODES_HAS_INT128
  return static_cast<limb>((uint128{x.high} << limb_bits | x.low) / d);
#else
  // Long division in base 2^32. It takes few steps, as it must: tables of constants are made with
  // it, and compilers limit the steps of a constant expression.
  constexpr limb half = low_mask(32);
  const unsigned shift = limb_bits - bit_length(d);
  d <<= shift;
  limb rest = funnel_left(x.high, x.low, shift);
  limb quotient = 0;
  for (limb low = x.low << shift, digits = 0; digits < 2; ++digits, low <<= 32) {
    // The top half of d gives a guess that is at most 2 too large. It is too large exactly while
    // its product with the lower half of d exceeds what the top half leaves.
    limb guess = rest / (d >> 32);
    for (limb left = rest % (d >> 32);
         left <= half && guess * (d & half) > (left << 32 | low >> 32); left += d >> 32)
      --guess;
    rest = (rest << 32 | low >> 32) - guess * d;
    quotient = quotient << 32 | guess;
  }
  return quotient;
#endif
}

/// The inverse of an odd word modulo 2^64, by Newton's method. The starting value is right in its
/// low 5 bits, and each step doubles the number of right bits.
constexpr limb inverse_mod_word(limb odd) {
  limb x = (3 * odd) ^ 2;
  for (int step = 0; step < 4; ++step) x *= 2 - odd * x;
  return x;
}

/// An exact sum of fewer than 2^64 products of words, held in three words. To multiply long
/// numbers, add the products of one column, pop() that limb of the result, and go on with what is
/// left.
class product_sum {
 public:
  product_sum() = default;
  /// Starts from low + top * 2^128.
  product_sum(limb_pair low, limb top) : top_(top) { add_pair(low); }

  void add(limb a, limb b) {
#if INTCODES_HAS_INT128
    top_ += static_cast<limb>(add_with_carry_out(sum_, uint128{a} * b));
#else
    const limb_pair product = mul_add(a, b, sum_.low);
    sum_ = {product.low, sum_.high + product.high};
    top_ += static_cast<limb>(sum_.high < product.high);
#endif
  }

  /// Adds a number of two words.
  void add_pair(limb_pair x) {
#if INTCODES_HAS_INT128
    top_ += static_cast<limb>(add_with_carry_out(sum_, uint128{x.high} << limb_bits | x.low));
#else
    sum_.low += x.low;
    const limb high = x.high + static_cast<limb>(sum_.low < x.low);
    sum_.high += high;
    top_ += static_cast<limb>(high < x.high || sum_.high < high);
#endif
  }

  /// Returns the lowest word, and divides the sum by 2^64.
  limb pop() {
#if INTCODES_HAS_INT128
    const auto low = static_cast<limb>(sum_);
    sum_ = uint128{top_} << limb_bits | sum_ >> limb_bits;
#else
    const limb low = sum_.low;
    sum_ = {sum_.high, top_};
#endif
    top_ = 0;
    return low;
  }

 private:
#if INTCODES_HAS_INT128
  uint128 sum_ = 0;
#else
  limb_pair sum_;
#endif
  limb top_ = 0;
};

}  // namespace intcodes::detail

// Lifting on 9 to 14 moduli that leave spare bits, unrolled for each length. The twin is
// cofactor_table.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <intcodes/detail/limbs/double_limb.hpp>
#include <intcodes/detail/limbs/limbs.hpp>
#include <intcodes/detail/limbs/tile.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>

namespace intcodes::detail {

/// x is the sum of r_i E_i less t N, where E_i is 1 modulo q_i and 0 modulo the rest. The fractions
/// E_i / N, rounded up to two digits, give t or, for x just below N, t + 1. The result is then
/// below zero, and N is added back.
///
/// Each digit of these sums is an inner product of the residues with a constant column b.
/// Winograd's identity halves the multiplications:
///   r0 b0 + r1 b1 = (r0 + b1)(r1 + b0) - r0 r1 - b0 b1,
/// where b0 b1 is known in advance, and r0 r1 serves every column.
///
/// Overflow: digits have 63 bits and r_i < 2^63, so each factor fits a word. The r_i sum to less
/// than 2^64, and t is at most that sum. So the true value of a column is below 2^128 - 2^65 before
/// a carry below 2^65 is added, and it may be computed modulo 2^128.
class short_idempotents {
 public:
  static constexpr std::size_t max_moduli = 14;  // more of them fill the lanes of a vector kernel

  [[nodiscard]] static bool suits(limbs moduli) {
    limb room = all_ones;
    for (const limb q : moduli) {
      if (q - 1 > std::min(room, digit_mask)) return false;
      room -= q - 1;
    }
    return moduli.size() <= max_moduli;
  }

  short_idempotents() = default;

  /// Needs at least nine moduli. Row i of `cofactors` is N / q_i, and inverses[i] its inverse
  /// modulo q_i.
  short_idempotents(std::span<const word_modulus> moduli, limbs product, const_rows cofactors,
                    const limb* inverses)
      : count_(moduli.size()),
        height_(product.size()),
        digit_count_(bit_length(product) / digit_width + 1),
        lift_(for_pairs(ceil_div(count_, 2))),
        columns_(fraction_digits + digit_count_) {
    std::copy(product.begin(), product.end(), product_.begin());
    bounds_.fill(1);
    std::array<limb, max_moduli + 1> number{};
    for (std::size_t i = 0; i < count_; ++i) {
      const word_modulus& q = moduli[i];
      bounds_[i] = q.value();
      const word_division high = q.divide(mul_wide(inverses[i], digit_mask + 1));
      columns_[0].digits[i] = q.divide(mul_wide(high.remainder, digit_mask + 1)).quotient + 1;
      columns_[1].digits[i] = high.quotient;
      multiply_by_word(number.data(), {cofactors[i], height_}, inverses[i]);
      set_digits(i, number);
    }
    number.fill(0);
    subtract_from(number, product);
    set_digits(minus_product, number);
    for (column& b : columns_) {
      for (std::size_t i = 0; i < count_; i += 2)
        b.offset = b.offset - full_product(b.digits[i], b.digits[i + 1]);
    }
  }

  /// Writes as many limbs as N has. Returns false, having done nothing, if the general code must
  /// take over.
  bool lift(const limb* residues, limb* x) const {
    return lift_ != nullptr && lift_(*this, residues, x);
  }

 private:
  static constexpr unsigned digit_width = limb_bits - 1;
  static constexpr limb digit_mask = low_mask(digit_width);
  static constexpr std::size_t fraction_digits = 2;
  static constexpr std::size_t minus_product = max_moduli;  // the place of -N in a column
  using lift_function = bool (*)(const short_idempotents&, const limb*, limb*);

  struct column {
    double_limb offset{};  // minus the products of its digits, in pairs
    std::array<limb, max_moduli + 1> digits{};
  };

  void set_digits(std::size_t place, limbs x) {
    for (std::size_t j = fraction_digits; j < columns_.size(); ++j)
      columns_[j].digits[place] = bits_at(x, (j - fraction_digits) * digit_width) & digit_mask;
  }

  // x >> 63, as a sum: compilers make a double shift of the plain form, which is slow on AMD cores.
  static double_limb carry_of(double_limb x) {
    const limb high = high_limb(x);
    return join_limbs(2 * high + (static_cast<limb>(x) >> digit_width), high >> digit_width);
  }

  template <std::size_t Count>
  INTCODES_ALWAYS_INLINE static double_limb inner_product(const std::array<limb, Count>& r,
                                                          double_limb pairs, const column& b) {
    double_limb sum = b.offset - pairs;
    INTCODES_UNROLL(8)
    for (std::size_t i = 0; i < Count; i += 2)
      sum = sum + full_product(r[i] + b.digits[i + 1], r[i + 1] + b.digits[i]);
    return sum;
  }

  // Count is even. A residue of zero pads an odd length.
  template <std::size_t Count>
  static bool unrolled(const short_idempotents& self, const limb* residues, limb* x) {
    std::array<limb, Count> r;
    double_limb pairs{};
    INTCODES_UNROLL(16)
    for (std::size_t i = 0; i < Count; ++i) {
      r[i] = i + 1 < Count || self.count_ == Count ? residues[i] : 0;
      if (r[i] >= self.bounds_[i]) return false;
      if (i % 2 != 0) pairs = pairs + full_product(r[i - 1], r[i]);
    }
    const column* b = self.columns_.data();
    const double_limb estimate =
        carry_of(inner_product(r, pairs, b[0])) + inner_product(r, pairs, b[1]);
    const auto t = static_cast<limb>(carry_of(estimate));

    std::array<limb, Count + 2> digits;
    const std::size_t top = self.digit_count_;
    double_limb carry{};
    for (std::size_t j = 0; j < top; ++j) {
      const column& next = b[fraction_digits + j];
      const double_limb sum =
          inner_product(r, pairs, next) + full_product(t, next.digits[minus_product]) + carry;
      digits[j] = static_cast<limb>(sum) & digit_mask;
      carry = carry_of(sum);
    }
    const limb sign = digits[top] = 0 - (digits[top - 1] >> (digit_width - 1));

    const std::size_t height = self.height_;
    INTCODES_UNROLL(16)
    for (std::size_t j = 0; j < Count; ++j) {
      if (j == height) break;
      x[j] = digits[j] >> j | digits[j + 1] << (digit_width - j);
    }
    if (sign != 0) self.add_product(x);
    return true;
  }

  INTCODES_NOINLINE void add_product(limb* x) const {
    add_to({x, height_}, {product_.data(), height_});
  }

  static lift_function for_pairs(std::size_t pairs) {
    static constexpr std::array all{unrolled<10>, unrolled<12>, unrolled<14>};
    return all[pairs - 5];
  }

  std::size_t count_ = 0;
  std::size_t height_ = 0;
  std::size_t digit_count_ = 0;  // with room for a sign
  lift_function lift_ = nullptr;
  std::vector<column> columns_;  // the digits of the fractions, then those of E_i, lowest first
  std::array<limb, max_moduli> bounds_{};
  std::array<limb, max_moduli> product_{};
};

}  // namespace intcodes::detail

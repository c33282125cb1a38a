// Chinese remaindering of one word on a few moduli, in scalar code that is unrolled for each
// length. At these sizes, setting up the vectors of cofactor_table would cost more than the
// arithmetic.
//
// Let N be the product of the moduli q_i, and w_i the inverse of the cofactor N / q_i modulo q_i.
// Let x in [0, N) have the residues r_i, and let r be the one at the smallest modulus, the pivot.
// Then x - r is in [0, N) too, and has the residue 0 at the pivot, which saves one term. It is the
// sum of y_i N / q_i over the other moduli, less t N. Here y_i = (r_i - r) w_i mod q_i, and t is
// the whole part of the sum of y_i / q_i.
//
// 1. w_i / q_i is stored to 128 bits, rounded up. Times r_i - r + q_i, which fits a word since
//    q_i <= 2^63, its fractional part is y_i / q_i. That is kept to 64 bits, rounded up, and is too
//    large by less than 2 units of 2^-64.
// 2. That fraction times q_i has the whole part y_i, exactly, again since q_i <= 2^63.
// 3. The whole part of the sum of the fractions is t or, for x just below N, t + 1. It picks a
//    stored -t N.
// 4. r and the y_i N / q_i are added to that, limb by limb. The q_i - 1 sum to less than 2^64, so
//    the products for one limb fit two words, with a carry and the limb of -t N.
// 5. With t + 1, the sum of the fractions is within 2 units a modulus of a whole number, and the
//    result is just below zero. A right result with such a fraction is close to r, and so is short.
//    So its top bit tells, and N is added back.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <memory>
#include <span>

#include <intcodes/detail/crt/short_lift.hpp>
#include <intcodes/detail/kernels/processor.hpp>
#include <intcodes/detail/limbs/double_limb.hpp>
#include <intcodes/detail/limbs/tile.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>

namespace intcodes::detail {

class short_cofactors {
 public:
  /// AVX-512 draws level at about 14 moduli, but this code also serves where there is none.
  static constexpr std::size_t max_moduli = short_lift::max_moduli;
  static constexpr std::size_t max_moduli_beside_avx512 = 14;

  /// Whether the moduli are few, and leave the spare bits that the proof above uses.
  [[nodiscard]] static bool suits(limbs moduli) {
    limb room = all_ones;
    for (const limb q : moduli) {
      if (q - 1 > std::min(room, low_mask(limb_bits - 1))) return false;
      room -= q - 1;
    }
    return moduli.size() <=
           (kernels_in_use() >= kernel_set::avx512 ? max_moduli_beside_avx512 : max_moduli);
  }

  /// A table that declines every word.
  short_cofactors() = default;

  /// Needs coprime moduli that suit. Row i of `cofactors` is N / q_i, and inverses[i] is w_i.
  short_cofactors(std::span<const word_modulus> moduli, limbs product, const_rows cofactors,
                  const limb* inverses)
      : tables_(new tables) {
    assert(!moduli.empty() && moduli.size() <= max_moduli);
    static constexpr std::array all{unrolled<1>, unrolled<3>,  unrolled<5>,  unrolled<7>,
                                    unrolled<9>, unrolled<11>, unrolled<13>, unrolled<15>};
    static_assert(2 * all.size() == max_moduli);
    const std::size_t terms = std::min((moduli.size() - 1) | 1, max_moduli - 1);
    tables& own = *tables_;
    lift_ = {moduli.size(), product.size(), &own, all[terms / 2]};
    own.limb_count = product.size();
    own.pivot = 0;
    own.multiples[0] = {};
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      if (moduli[i].value() < moduli[own.pivot].value()) own.pivot = i;
      own.multiples[i + 1] = own.multiples[i];
      subtract_from({own.multiples[i + 1].data(), product.size()}, product);
    }
    for (std::size_t j = 0; j < terms; ++j) own.columns[j] = {};
    own.pivot_modulus = moduli[own.pivot].value();
    own.terms[terms - 1] = {own.pivot, own.pivot_modulus, 0, 0};
    for (std::size_t i = 0, k = 0; i < moduli.size(); ++i) {
      if (i == own.pivot) continue;
      const word_division high = moduli[i].divide({0, inverses[i]});
      const limb low = moduli[i].divide({0, high.remainder}).quotient + 1;
      own.terms[k] = {i, moduli[i].value(), low, high.quotient};
      for (std::size_t j = 0; j < std::min(product.size(), moduli.size() - 1); ++j)
        own.columns[j][k] = cofactors[i][j];
      ++k;
    }
  }

  [[nodiscard]] const short_lift& lift() const { return lift_; }

 private:
  using row = std::array<limb, max_moduli>;
  struct term {
    std::size_t position;
    limb modulus;
    limb ratio_low;  // w_i / q_i, rounded up
    limb ratio_high;
  };
  // Only the entries that its length needs are set.
  struct tables {
    std::size_t limb_count;
    std::size_t pivot;
    limb pivot_modulus;
    std::array<term, max_moduli - 1> terms;     // the pivot, with the ratio 0, pads them
    std::array<row, max_moduli - 1> columns;    // limb j of the cofactor of each term
    std::array<row, max_moduli + 1> multiples;  // -t N
  };

  template <std::size_t Terms>
  static bool unrolled(const void* table, const limb* residues, limb* x) {
    const tables& own = *static_cast<const tables*>(table);
    const limb pivot = residues[own.pivot];
    if (pivot >= own.pivot_modulus) return false;
    std::array<limb, Terms> y;
    limb fractions = 0;
    std::size_t whole = 0;
    INTCODES_UNROLL(16)
    for (std::size_t i = 0; i < Terms; ++i) {
      const term& next = own.terms[i];
      if (residues[next.position] >= next.modulus) return false;
      const limb r = residues[next.position] - pivot + next.modulus;
      const limb fraction = r * next.ratio_high + mul_wide(r, next.ratio_low).high + 1;
      fractions += fraction;
      whole += static_cast<std::size_t>(fractions < fraction);
      y[i] = mul_wide(fraction, next.modulus).high;
    }
    const row& start = own.multiples[whole];
    const std::size_t limb_count = own.limb_count;
    limb carry = pivot;
    INTCODES_UNROLL(16)
    for (std::size_t j = 0; j <= Terms; ++j) {
      if (j == limb_count) break;
      double_limb sum = join_limbs(start[j], 0);
      if (j < Terms) {  // a cofactor has fewer limbs than there are moduli
        INTCODES_UNROLL(16)
        for (std::size_t i = 0; i < Terms; ++i) sum = sum + full_product(y[i], own.columns[j][i]);
      }
      sum = sum + join_limbs(carry, 0);
      x[j] = static_cast<limb>(sum);
      carry = high_limb(sum);
    }
    if (fractions < 2 * max_moduli && x[limb_count - 1] >> (limb_bits - 1) != 0) [[unlikely]] {
      subtract_from({x, limb_count}, {own.multiples[1].data(), limb_count});
    }
    return true;
  }

  std::unique_ptr<tables> tables_;
  short_lift lift_;
};

}  // namespace intcodes::detail

// Chinese remaindering on up to 128 word-size moduli q_i, as one sum, in O(n^2).
//
// Let M be their product. The cofactor of q_i is M / q_i, and its multiplier w_i is the inverse of
// the cofactor modulo q_i. The x in [0, M) with the residues r_i is found in four steps:
//
// 1. y_i = r_i w_i mod q_i. The sum of y_i M / q_i has the right residues, so it is x + t M for
//    some t.
// 2. t is the whole part of the sum of y_i / q_i, whose fractional part is x / M. That sum is
//    estimated from above, within 2^-14, and t is taken from the estimate.
// 3. One pass over a table computes the sum of y_i M / q_i, with t as the coefficient of a last row
//    -M.
// 4. For x just below M, t may be one too large. The result is then just below zero, and M is
//    added. To tell: in that case the estimate's fractional part is tiny. If it is below 1/4 and t
//    is right, the result is below M / 4. So with such a fraction, the top bit of the result is its
//    sign.
//
// Under a product tree the multipliers are those of all the tree's moduli, and the same steps give
// the sum of y_i M / q_i modulo M.
#pragma once

#include <array>
#include <cassert>
#include <vector>

#include <intcodes/detail/crt/short_lift.hpp>
#include <intcodes/detail/kernels/columns.hpp>
#include <intcodes/detail/kernels/digit_sum.hpp>
#include <intcodes/detail/kernels/row_table.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

/// Names the rows of a table that has a column of constants for each modulus q and its multiplier
/// w.
struct term {
  static constexpr std::size_t modulus = 0;
  static constexpr std::size_t inverse = 1;     // of q, modulo 2^64
  static constexpr std::size_t shift = 2;       // sets the top bit of q
  static constexpr std::size_t reciprocal = 3;  // just above 2^(24 + bits of q) / q
  static constexpr std::size_t weight = 4;      // w * 2^(26 j + 32) mod q, in three rows
  static constexpr std::size_t fields = weight + digits_per_word;
};

/// A share is one y / q of step 2, in units of 2^-48. It is the top 24 bits of y, plus one, times
/// the reciprocal, and is too large by less than 2^-21. The estimate is the sum of the shares.
inline constexpr unsigned share_bits = 24;
/// 128 shares are too large by less than 2^-14 in all.
inline constexpr unsigned estimate_exact_bits = 14;
/// An estimate is below 2^56. This is added to it to mark a residue that is not below its modulus.
inline constexpr limb outside_flag = limb{1} << 56;
/// t, the whole part of an estimate.
constexpr limb multiple_in(limb estimate) { return estimate % outside_flag >> 2 * share_bits; }

/// What the IFMA kernel needs instead, for a modulus below 2^51.
struct narrow_term {
  limb modulus;
  limb multiplier;
  limb quotient;    // multiplier * 2^52 / q
  limb shift;       // gives q exactly 52 bits
  limb reciprocal;  // just above 2^100 / (q << shift)

  static narrow_term of(const word_modulus& q, limb w) {
    return {q.value(), w, q.divide({w << 52, w >> 12}).quotient, q.shift() - 12,
            q.divide_shifted(limb{1} << 48, 0).quotient + 1};
  }
};

}  // namespace intcodes::detail

#define INTCODES_KERNEL "narrow_scale.ipp"
#include <intcodes/detail/kernels/each_target.ipp>
#define INTCODES_KERNEL "cofactor_scale.ipp"
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

class cofactor_table {
 public:
  /// The bounds on the estimate assume this. Longer lists are split under a product tree.
  static constexpr std::size_t max_moduli = 128;

  /// Needs 1 to max_moduli moduli. Call set_multipliers before the first lift: the multipliers are
  /// found from cofactor_sum(). `for_tiles` says that lift_tile may be used.
  explicit cofactor_table(std::span<const word_modulus> moduli, bool for_tiles)
      : count_(moduli.size()),
        terms_(term::fields * count_),
        multipliers_(count_),
        product_(product_of_words(moduli)),
        table_(count_ + 1, product_.size(), coefficient_bits(moduli), for_tiles),
        narrow_(table_.is_paired() && !table_.splits_words() ? count_ : 0) {
    assert(count_ != 0 && count_ <= max_moduli);
    const limbs m = product_;
    const rows cofactors = table_.all();
    for (std::size_t i = 0; i < count_; ++i) {
      const word_modulus& q = moduli[i];
      field(term::modulus, i) = q.value();
      field(term::inverse, i) = inverse_mod_word(q.value());
      field(term::shift, i) = q.shift();
      field(term::reciprocal, i) = q.divide_shifted(limb{1} << share_bits, 0).quotient + 1;
    }
    // The cofactors. A division that is known to be exact can run from the low end, by the inverse
    // of an odd q modulo 2^64. All of them advance together, so that their products overlap. Even
    // moduli are redone below.
    std::array<limb, max_moduli> owed;
    std::fill_n(owed.begin(), count_, 0);
    const limb* values = terms()[term::modulus];
    const limb* inverses = terms()[term::inverse];
    for (std::size_t j = 0; j < m.size(); ++j) {
      const limb next = m[j];
      for (std::size_t i = 0; i < moduli.size(); ++i) {
        const limb digit = cofactors[i][j] = (next - owed[i]) * inverses[i];
        owed[i] = mul_wide(digit, values[i]).high + static_cast<limb>(next < owed[i]);
      }
    }
    for (std::size_t i = 0; i < count_; ++i) {
      if (values[i] % 2 != 0) continue;
      all_odd_ = false;
      divide_by_word(cofactors[i], m, moduli[i]);
    }
    subtract_from({cofactors[count_], m.size()}, m);  // the row -M
    if (!vectors_active() && count_ > short_lift::max_moduli) table_.copy_by_columns();
  }

  void set_multipliers(std::span<const word_modulus> moduli, const limb* multipliers) {
    for (std::size_t i = 0; i < count_; ++i) {
      multipliers_[i] = {multipliers[i], moduli[i]};
      field(term::weight, i) = multipliers_[i](limb{1} << montgomery_bits);
      field(term::weight + 1, i) = multipliers_[i](limb{1} << (montgomery_bits + digit_bits));
      field(term::weight + 2, i) = moduli[i].mul(limb{1} << digit_bits, field(term::weight + 1, i));
    }
    for (std::size_t i = 0; i < narrow_.size(); ++i)
      narrow_[i] = narrow_term::of(moduli[i], multipliers[i]);
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  /// Whether a y_i is two inputs of the IFMA kernels.
  [[nodiscard]] bool has_wide_terms() const { return table_.splits_words(); }
  [[nodiscard]] const natural& product() const { return product_; }

  /// Row i is M / q_i, and the row after them is -M in two's complement.
  [[nodiscard]] const_rows cofactors() const { return table_.terms().table; }

  /// The sum of the cofactors themselves, modulo M.
  [[nodiscard]] natural cofactor_sum() const {
    std::array<limb, max_moduli + 1> y;
    std::fill_n(y.begin(), count_, 1);
    natural sum;
    limb* out = sum.overwrite(product_.size()).data();
    limb estimate = 0;
    for (std::size_t i = 0; i < count_; ++i) estimate += share(1, i);
    combine(y.data(), estimate, out);
    fix_sign(estimate, out);
    sum.trim();
    return sum;
  }

  /// Asks for the table to be brought into the cache. The vector kernels walk it by columns, which
  /// the processor does not foresee.
  void prefetch() const {
    if (!vectors_active()) return;
    for (std::size_t i = 0; i <= count_; ++i) {
      for (std::size_t j = 0; j < product_.size(); j += cache_line_limbs)
        INTCODES_PREFETCH(cofactors()[i] + j);
    }
  }

  /// Writes product().size() limbs. Returns whether every residue was below its modulus.
  INTCODES_NOINLINE bool lift(const limb* residues, limb* out) const {
    limb estimate = 0;
    if (!all_odd_ || count_ < min_lanes || !vectors_active()) {
      estimate = lift_portable(residues, out);
    } else if (table_.sums_in_runs()) {
      estimate = INTCODES_ON_VECTORS_OF(
          count_ >= max_lanes, lift_word<true>(terms(), count_, residues, table_.terms(), out));
    } else {
      estimate = INTCODES_ON_VECTORS_OF(
          count_ >= max_lanes, lift_word<false>(terms(), count_, residues, table_.terms(), out));
    }
    fix_sign(estimate, out);
    return estimate < outside_flag;
  }

  /// Steps 1 and 2 for a full tile. Writes the rows of y_i, then the row of t, and the estimates,
  /// which start at `rounding`. Needs vectors_active().
  void scale(const_rows residues, rows y, [[maybe_unused]] limb rounding,
             [[maybe_unused]] limb* estimates) const {
    if (!narrow_.empty() && ifma_active() &&
        INTCODES_ON_IFMA(scale_narrow_tile(narrow_, residues, y, rounding, estimates)) != 0)
      return;
    for (std::size_t i = 0; !all_odd_ && i < count_; ++i) {
      if (multipliers_[i].modulus() % 2 == 0)
        std::transform(residues[i], residues[i] + tile_width, y[i], multipliers_[i]);
    }
    INTCODES_ON_VECTORS(scale_tile(terms(), count_, residues, y, rounding, estimates));
  }

  /// Lifts a full tile, and returns the columns that held a residue not below its modulus.
  /// Needs vectors_active().
  column_mask lift_tile(const_rows residues, rows out) const {
    tile storage(count_ + 1);
    const rows y = storage.all();
    std::array<limb, tile_width> estimates;
    scale(residues, y, 0, estimates.data());
    table_.combine_tile(y, out, tile_width);
    fix_signs(estimates.data(), {cofactors()[count_], product_.size()}, out);
    return columns_above(estimates.data(), outside_flag - 1, tile_width);
  }

  /// Step 4 for a full tile, given the row -M. Needs vectors_active().
  static void fix_signs(const limb* estimates, limbs negated, rows out) {
    const std::size_t height = negated.size();
    limb negative = 0;
    for (std::size_t c = 0; c < tile_width; ++c)
      negative |= went_negative(estimates[c], out[height - 1][c]);
    if (negative != 0) {
      [[maybe_unused]] column_mask columns = 0;
      for (std::size_t c = 0; c < tile_width; ++c)
        columns |= column_bit(went_negative(estimates[c], out[height - 1][c]) != 0, c);
      INTCODES_ON_VECTORS(subtract_where(out, negated, columns, tile_width));
    }
  }

 private:
  static natural product_of_words(std::span<const word_modulus> moduli) {
    natural product = 1;
    for (const word_modulus& q : moduli) product.multiply_add(q.value());
    return product;
  }

  static unsigned coefficient_bits(std::span<const word_modulus> moduli) {
    limb largest = moduli.size();  // bounds t
    for (const word_modulus& q : moduli) largest |= q.value();
    return bit_length(largest);
  }

  // The test of step 4: 1 if the top bit of the result is set and the top two bits of the fraction
  // are not.
  static limb went_negative(limb estimate, limb top_limb) {
    const limb fraction = estimate << (limb_bits - 2 * share_bits);
    return (top_limb & ~(fraction | fraction << 1)) >> (limb_bits - 1);
  }

  [[nodiscard]] const_rows terms() const { return {terms_.data(), count_}; }
  limb& field(std::size_t row, std::size_t i) { return terms_[row * count_ + i]; }

  void fix_sign(limb estimate, limb* out) const {
    if (went_negative(estimate, out[product_.size() - 1]) != 0)
      add_to({out, product_.size()}, product_);
  }

  // One share of step 2.
  [[nodiscard]] limb share(limb y, std::size_t i) const {
    return ((y << terms()[term::shift][i] >> (limb_bits - share_bits)) + 1) *
           terms()[term::reciprocal][i];
  }

  // Step 3, without vectors. Needs room for t after the y_i.
  void combine(limb* y, limb estimate, limb* out) const {
    y[count_] = multiple_in(estimate);
    table_.combine(y, out);
  }

  // Steps 1 to 3, without vectors. Returns the estimate.
  INTCODES_NOINLINE limb lift_portable(const limb* residues, limb* out) const {
    std::array<limb, max_moduli + 1> y;
    limb estimate = 0;
    for (std::size_t i = 0, count = count_; i < count; ++i) {
      if (residues[i] >= multipliers_[i].modulus()) [[unlikely]] {
        estimate |= outside_flag;
      }
      y[i] = multipliers_[i](residues[i]);
      estimate += share(y[i], i);
    }
    combine(y.data(), estimate, out);
    return estimate;
  }

  std::size_t count_;
  bool all_odd_ = true;  // Montgomery reduction cannot take an even modulus
  std::vector<limb> terms_;
  std::vector<word_multiplier> multipliers_;
  natural product_;
  row_table table_;
  std::vector<narrow_term> narrow_;
};

}  // namespace intcodes::detail

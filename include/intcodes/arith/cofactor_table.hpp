// Chinese remaindering on a few dozen words, as one sum of cofactors.
#pragma once

#include <array>
#include <vector>

#include <intcodes/arith/digit_sum.hpp>
#include <intcodes/arith/natural.hpp>
#include <intcodes/arith/word_modulus.hpp>

namespace intcodes::detail {

/// What a lift needs to know of one modulus q and its multiplier w.
struct cofactor_term {
  static constexpr unsigned top_bits = 24;
  static constexpr unsigned fraction_bits = 2 * top_bits;

  word_multiplier times;
  std::array<limb, digits_per_word> weights{};  // w * 2^(26 j + 32) mod q
  limb inverse = 0;                             // of q, modulo 2^32
  limb reciprocal = 0;                          // above 2^(24 + bits of q) / q
  unsigned shift = 0;

  /// y / q in units of 2^-48, too large by less than 2^-21.
  [[nodiscard]] limb share(limb y) const {
    return ((y << shift >> (limb_bits - top_bits)) + 1) * reciprocal;
  }
};

}  // namespace intcodes::detail

#define INTCODES_KERNEL "cofactor_scale.ipp"
#include <intcodes/arith/kernels/each_target.ipp>

namespace intcodes::detail {

/// Computes the sum of y_i * M / q_i modulo M, where y_i = r_i w_i mod q_i and M is the product of
/// the moduli. With w_i the inverse of M / q_i, that is the lift of the r_i. O(n^2).
///
/// The multiple t of M to remove is the whole part of the sum of y_i / q_i. It is estimated from
/// above, within 2^-14, and enters the same sum as the coefficient of a row -M. When t is one too
/// large, the estimate has a tiny fraction and the result is just below zero. A true result with a
/// fraction below 1/4 is below M / 4, so in that case the top bit is the sign.
class cofactor_table {
 public:
  static constexpr std::size_t max_moduli = 128;
  static constexpr std::size_t max_bits = 68 * limb_bits;

  /// Call set_multipliers before the first lift.
  explicit cofactor_table(std::span<const word_modulus> moduli)
      : terms_(moduli.size()),
        product_(product_of_words(moduli)),
        table_(moduli.size() + 1, product_.size(), coefficient_bits(moduli)) {
    const limbs m = product_;
    std::array<limb, max_moduli> remainders;
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      terms_[i].shift = moduli[i].shift();
      terms_[i].reciprocal =
          moduli[i].divide_shifted(limb{1} << cofactor_term::top_bits, 0).quotient + 1;
      remainders[i] = funnel_left(0, m.back(), moduli[i].shift());
    }
    for (std::size_t j = m.size(); j-- != 0;) {  // all divisions advance together, and overlap
      const limb below = j == 0 ? 0 : m[j - 1];
      for (std::size_t i = 0; i < moduli.size(); ++i) {
        const word_division step =
            moduli[i].divide_shifted(remainders[i], funnel_left(m[j], below, moduli[i].shift()));
        table_.row(i)[j] = step.quotient;
        remainders[i] = step.remainder;
      }
    }
    subtract_from(table_.row(moduli.size()), m);
  }

  void set_multipliers(std::span<const word_modulus> moduli, const limb* multipliers) {
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      cofactor_term& term = terms_[i];
      term.times = {multipliers[i], moduli[i]};
      term.inverse = inverse_mod_word(moduli[i].value());
      term.weights[0] = term.times(limb{1} << montgomery_bits);
      term.weights[1] = term.times(limb{1} << (montgomery_bits + digit_bits));
      term.weights[2] = moduli[i].mul(limb{1} << digit_bits, term.weights[1]);
    }
  }

  [[nodiscard]] const natural& product() const { return product_; }

  /// The sum of the cofactors themselves, modulo M.
  [[nodiscard]] natural cofactor_sum() const {
    std::array<limb, max_moduli + 1> y;
    limb estimate = 0;
    for (std::size_t i = 0; i < terms_.size(); ++i) estimate += terms_[i].share(y[i] = 1);
    natural sum;
    finish(y.data(), estimate, sum.overwrite(product_.size()).data());
    sum.trim();
    return sum;
  }

  /// Writes product().size() limbs. Returns whether every residue was below its modulus.
  bool lift(const limb* residues, limb* out) const {
    std::array<limb, max_moduli + 1> y;
    limb estimate = 0;
    bool outside = false;
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      outside |= residues[i] >= terms_[i].times.modulus();
      y[i] = terms_[i].times(residues[i]);
      estimate += terms_[i].share(y[i]);
    }
    finish(y.data(), estimate, out);
    return !outside;
  }

  /// Lifts a full tile, and returns the columns that held a residue not below its modulus.
  /// Needs vectors_active().
  column_mask lift_tile([[maybe_unused]] const_rows residues, rows out) const {
    buffer<(max_moduli + 1) * tile_width> storage((terms_.size() + 1) * tile_width);
    const rows y{storage.data(), tile_width};
    std::array<limb, tile_width> outside{};
    std::array<limb, tile_width> estimates;
    INTCODES_ON_VECTORS(scale_tile(terms_, residues, y, outside.data()));
    limb* multiples = y[terms_.size()];
    for (std::size_t c = 0; c < tile_width; ++c) {
      estimates[c] = multiples[c];
      multiples[c] >>= cofactor_term::fraction_bits;
    }
    table_.combine_tile(y, out, tile_width);
    const std::size_t height = product_.size();
    limb rare = 0;
    for (std::size_t c = 0; c < tile_width; ++c) {
      rare |= outside[c] | went_negative(estimates[c], out[height - 1][c]);
    }
    column_mask mask = 0;
    for (std::size_t c = 0; rare != 0 && c < tile_width; ++c) {
      mask |= column_bit(outside[c] != 0, c);
      if (went_negative(estimates[c], out[height - 1][c]) == 0) continue;
      word_buffer x(height);
      read_column(out, c, x.all());
      add_to(x.all(), product_);
      write_column(out, c, height, x.all());
    }
    return mask;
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

  // 1 if the top bit of the result is set and the top two bits of the fraction are not.
  static limb went_negative(limb estimate, limb top_limb) {
    const limb fraction = estimate << (limb_bits - cofactor_term::fraction_bits);
    return (top_limb & ~(fraction | fraction << 1)) >> (limb_bits - 1);
  }

  void finish(limb* y, limb estimate, limb* out) const {
    y[terms_.size()] = estimate >> cofactor_term::fraction_bits;
    table_.combine(y, out);
    const std::size_t height = product_.size();
    if (went_negative(estimate, out[height - 1]) != 0) add_to({out, height}, product_);
  }

  std::vector<cofactor_term> terms_;
  natural product_;
  row_table table_;
};

}  // namespace intcodes::detail

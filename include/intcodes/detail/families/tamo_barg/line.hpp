// A distance and a decoder for Tamo-Barg codes with two digits (a, b), in which group g stores the
// residues of v_g = a + lambda_g b. They apply to the words that share the value of one group h.
// Those digits lie on a line in the plane.
//
// 1. On that line, v_g = v_h + (lambda_g - lambda_h) b.
// 2. So a symbol of another group g, with the modulus q, gives b modulo the "reduced" modulus
//    q / gcd(q, lambda_g - lambda_h).
// 3. The limits on a, on b and on each v_g keep b within a short window of consecutive integers.
// 4. So the other groups hold a word of a CR code, on the reduced moduli, whose size is that
//    window. Its message is how far b is above the least value that the line allows.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <optional>
#include <vector>

#include <intcodes/detail/families/grouped/linear_codec.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class tamo_barg_line {
 public:
  /// Borrows the code, which must have two digits.
  tamo_barg_line(const linear_group_codec& code, std::size_t h) : code_(&code), h_(h) {
    assert(code.limits().size() == 2);
    // A step of b moves a by lambda_h, and v_g by the gap of the lambdas.
    natural window = code.limits()[1];
    if (!lambda(h).is_zero())
      window = std::min(window, divide_up(code.limits()[0], lambda(h).abs()));
    alphabet reduced;
    for (std::size_t i = 0; i < code.length(); ++i) {
      const std::size_t g = code.groups().block_at(i);
      if (g == h) continue;
      const bigint gap = lambda(g) - lambda(h);
      window = std::min(window, divide_up(code.frame().rooms[g], gap.abs()));
      const natural common = gcd(code.moduli()[i], gap.abs());
      const natural modulus = code.moduli()[i] / common;
      if (modulus == 1) continue;
      reduced.push_back(modulus);
      terms_.push_back({i, common, inverse_mod((gap / common).mod(modulus), modulus).value()});
    }
    if (window > 1) in_b_ = share<const cr_codec>(make_basis(reduced), window);
  }

  /// Codewords that agree in group h differ in at least this many positions.
  [[nodiscard]] std::size_t distance() const {
    return in_b_ ? in_b_->designed_distance() : code_->length() + 1;
  }

  /// The digits (a, b) that fit the word best, given that v_h is `value`. Nothing if the CR decoder
  /// fails, or if they are beyond their limits.
  [[nodiscard]] std::optional<digit_list> decode(const limb* word, const positions& erased,
                                                 const natural& value) const {
    natural b = lowest_b(value);
    if (in_b_) {
      const alphabet& reduced = in_b_->moduli();
      // A symbol that no b explains stays above its modulus, which the decoder takes as an error.
      std::vector<limb> residues(reduced.limb_count(), all_ones);
      positions gone;
      for (std::size_t k = 0; k < terms_.size(); ++k) {
        const auto& [i, common, inverse] = terms_[k];
        if (contains(erased, i)) gone.push_back(k);
        const bigint at_lowest =
            bigint(value) + (lambda(code_->groups().block_at(i)) - lambda(h_)) * b;
        const bigint symbol = natural(code_->moduli().symbol(word, i));
        const division steps = divide((symbol - at_lowest).mod(code_->moduli()[i]), common);
        if (steps.remainder.is_zero())
          copy_padded(steps.quotient * inverse % reduced[k], reduced.symbol(residues.data(), k));
      }
      decoding got;
      if (in_b_->decode(residues.data(), gone, decode_mode::hamming, got)) return std::nullopt;
      b += got.message;
    }
    const bigint a = bigint(value) - lambda(h_) * b;
    if (a.negative() || a.abs() >= code_->limits()[0] || b >= code_->limits()[1])
      return std::nullopt;
    return digit_list{a.abs(), b};
  }

 private:
  /// How one symbol gives b.
  struct term {
    std::size_t position;
    natural common;   // gcd(q, lambda_g - lambda_h)
    natural inverse;  // of (lambda_g - lambda_h) / common, modulo the reduced modulus
  };

  [[nodiscard]] const bigint& lambda(std::size_t g) const { return code_->forms()[1][g]; }

  /// Below this b, the digit a or the value of a group with a smaller lambda would be too large.
  [[nodiscard]] natural lowest_b(const natural& value) const {
    natural lowest;
    const auto keep_below = [&](const natural& bound, const bigint& fall) {
      if (value >= bound && !fall.negative() && !fall.is_zero())
        lowest = std::max(lowest, (value - bound) / fall.abs() + 1);
    };
    keep_below(code_->limits()[0], lambda(h_));
    for (std::size_t g = 0; g < code_->groups().size(); ++g)
      keep_below(code_->frame().rooms[g], lambda(h_) - lambda(g));
    return lowest;
  }

  const linear_group_codec* code_;
  std::size_t h_;
  std::vector<term> terms_;               // one for each reduced modulus above 1
  std::shared_ptr<const cr_codec> in_b_;  // null if a line has only one point
};

INTCODES_END_COLD
}  // namespace intcodes::detail

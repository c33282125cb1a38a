// Tamo-Barg codes with s = 2, once the value of one group h is known.
//
// Then v_g = v_h + (lambda_g - lambda_h) b, so each other symbol gives b modulo q_i / gcd(q_i,
// lambda_g - lambda_h), and the rooms leave b a short window. That is a CR code in b.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include <intcodes/detail/families/grouped/linear_codec.hpp>

namespace intcodes::detail {

class tamo_barg_line {
 public:
  tamo_barg_line(const linear_group_codec& code, std::size_t h) : code_(&code), h_(h) {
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
      terms_.push_back({i, common, *inverse_mod((gap / common).mod(modulus), modulus)});
    }
    if (window > 1) in_b_ = std::make_shared<const cr_codec>(make_basis(reduced), window);
  }

  /// Codewords that agree in group h differ in at least this many positions.
  [[nodiscard]] std::size_t distance() const {
    return in_b_ ? in_b_->designed_distance() : code_->length() + 1;
  }

  /// The digits (a, b) that fit the word best, given v_h.
  [[nodiscard]] std::optional<digit_list> decode(const limb* word, const positions& erased,
                                                 const natural& value) const {
    natural b = lowest_b(value);
    if (in_b_) {
      const alphabet& reduced = in_b_->moduli();
      std::vector<limb> residues(reduced.height(), all_ones);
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
  struct term {
    std::size_t position;
    natural common;
    natural inverse;
  };

  [[nodiscard]] const bigint& lambda(std::size_t g) const { return code_->forms()[1][g]; }

  // Below this b, the digit a or the value of a group with a smaller lambda would be too large.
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
  std::vector<term> terms_;
  std::shared_ptr<const cr_codec> in_b_;
};

}  // namespace intcodes::detail

// The lowest rung (rung.hpp): entries that are so small that one prime gives them away. It works in
// machine words, and an entry costs one multiplication for each further prime.
#pragma once

#include <algorithm>
#include <utility>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/driver/rung.hpp>
#include <intcodes/detail/driver/target.hpp>

namespace intcodes::detail {

class word_rung final : public rung {
 public:
  /// Its base is the first heard row. The set must outlive it. `ceiling` is as for tile_rung.
  word_rung(const row_set& heard, const target& goal, std::size_t ceiling)
      : heard_(heard), fractions_(goal.fractions), shares_a_factor_(heard.moduli[0]) {
    if (goal.bounds) {
      const auto word_of = [](const natural& x) { return x.size() > 1 ? all_ones : x.low(); };
      max_top_ = word_of(goal.bounds->numerator);
      max_bottom_ = word_of(goal.bounds->denominator);
    } else {
      max_bits_ = ceiling;
    }
  }

  column_mask read(const entry_tile& entries) override {
    const word_modulus& q = heard_.moduli[0];
    const limb* sent = entries.block.residues(heard_.places[0]);
    const column_mask all = all_columns(entries.size());
    bad_ = 0;
    for (std::size_t c = 0; c < entries.size(); ++c) {
      guess(c, sent[entries.columns[c]], q.value());
      give_up(column_bit(tops_[c] > max_top_ || bottoms_[c] > max_bottom_ ||
                             bit_length(tops_[c]) + bit_length(bottoms_[c]) > max_bits_,
                         c));
    }
    for (std::size_t i = 1; i < heard_.size() && bad_ != all; ++i) give_up(differing(i, entries));
    // a = b r - k q with k coprime to b. So a / b is in lowest terms if b is coprime to q.
    if (fractions_) give_up(shares_a_factor_(bottoms_, all & ~bad_));
    for_each_column(all & ~bad_, [&](std::size_t c) {
      found_.push_back({flips_[c] == 0, trimmed({&tops_[c], 1}), {&bottoms_[c], 1}});
    });
    return bad_;
  }

  candidate take_entries() override { return std::move(found_); }

 private:
  /// Sets entry c to a small fraction a / b with a = b r modulo q. Both |a| and b are at most q
  /// / 2. It is the convergent of r / q before the largest partial quotient, as in
  /// closest_convergent.
  void guess(std::size_t c, limb r, limb q) {
    bool negative = r > q / 2;
    limb top = negative ? q - r : r;
    limb bottom = 1;
    tops_[c] = top;
    bottoms_[c] = bottom;
    bool best_is_negative = negative;
    limb top_before = q;
    limb bottom_before = 0;
    // No quotient exceeds the number that is divided, so the search can end there.
    for (limb largest = 0; fractions_ && top != 0 && top_before > largest; negative = !negative) {
      const limb quotient = top_before / top;
      if (quotient > largest) {
        largest = quotient;
        tops_[c] = top;
        bottoms_[c] = bottom;
        best_is_negative = negative;
      }
      top_before = std::exchange(top, top_before - quotient * top);
      bottom_before = std::exchange(bottom, bottom_before + quotient * bottom);
    }
    flips_[c] = best_is_negative ? 0 : all_ones;
    open_[c] = all_ones;
  }

  /// The entries a / b whose residue r in heard row i breaks b r = a. With s = r if a < 0, and
  /// s = q - r otherwise, q must divide t = b s + |a|. That is below 2^64 q, since b, |a| < 2^63.
  ///
  /// For an odd q there is a quicker test than to divide. Let m = t / q modulo 2^64, so that m q
  /// has the low word of t. If q divides t, the quotient is a word, and so is m. So q divides t
  /// exactly if m q has its high word too.
  [[nodiscard]] column_mask differing(std::size_t i, const entry_tile& entries) const {
    const word_modulus& modulus = heard_.moduli[i];
    const limb q = modulus.value();
    const limb* sent = entries.block.residues(heard_.places[i]);
    const auto sum = [&](std::size_t c) {
      const limb r = sent[entries.columns[c]];
      return mul_add(bottoms_[c], ((r ^ flips_[c]) + ((q + 1) & flips_[c])), tops_[c]);
    };
    if (q % 2 != 0) {
      const limb inverse = inverse_mod_word(q);
      limb any = 0;
      for (std::size_t c = 0; c < entries.size(); ++c) {
        const limb_pair t = sum(c);
        any |= (mul_wide(t.low * inverse, q).high ^ t.high) & open_[c];
      }
      if (any == 0) return 0;
    }
    column_mask wrong = 0;
    for (std::size_t c = 0; c < entries.size(); ++c)
      wrong |= column_bit(modulus.divide(sum(c)).remainder != 0, c);
    return wrong;
  }

  /// Adds to the entries that are not found, and spares the quick test their failures.
  void give_up(column_mask columns) {
    for_each_column(columns & ~bad_, [&](std::size_t c) { open_[c] = 0; });
    bad_ |= columns;
  }

  const row_set& heard_;
  bool fractions_;
  factor_test shares_a_factor_;
  // The most that is allowed for |a|, for b, and for their bits together.
  limb max_top_ = all_ones;
  limb max_bottom_ = all_ones;
  std::size_t max_bits_ = 2 * limb_bits;

  // The guesses for the tile in hand.
  limb tops_[tile_width]{};
  limb bottoms_[tile_width]{};
  limb flips_[tile_width]{};  // 0 if a < 0, and otherwise all ones: q - r = (r ^ ones) + q + 1
  limb open_[tile_width]{};   // 0 if it is among the bad, and otherwise all ones
  column_mask bad_ = 0;

  candidate found_;
};

}  // namespace intcodes::detail

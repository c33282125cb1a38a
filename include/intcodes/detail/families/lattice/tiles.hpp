// Batches of a lattice code. The value of each group is a fixed linear form in the pieces of the
// digits, and the digits are fixed linear forms in the values of s groups. So each way is a product
// by constant tables.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/algebra/signed_rows.hpp>
#include <intcodes/detail/code/digit_tiles.hpp>
#include <intcodes/detail/families/grouped/tiles.hpp>
#include <intcodes/detail/families/lattice/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class lattice_tiles final : public grouped_tiles {
 public:
  explicit lattice_tiles(const codec& lattice)
      : grouped_tiles(lattice), digits_(own().numbering()) {
    for (std::size_t g = 0; g < groups().size(); ++g) {
      const std::size_t height = groups()[g]->message_limb_count();
      row_table table(digits_.pieces().size() + 1, height, limb_bits);
      std::size_t next = 0;
      for (const auto [j, shift] : digits_.pieces())
        set_row(table, next++, height, own().forms()[j][g] * natural::power_of_two(shift));
      set_row(table, next, height, own().offsets()[g]);
      encoders_.emplace_back(std::move(table), next);
    }
  }

  void encode(const_rows messages, rows words, std::size_t count) const override {
    if (count < tile_width) return encode_part(messages, words, count);
    tile pieces(digits_.pieces().size() + 1);
    digits_.cut(messages, pieces.all());
    for (std::size_t g = 0; g < groups().size(); ++g) {
      tile value(groups()[g]->message_limb_count());
      encoders_[g].combine_tile(pieces.all(), value.all());
      groups()[g].tiles().encode(value.all(), words.from(row(g)), count);
    }
  }

  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    return by_certificate(target().guesser(erased));
  }

 private:
  /// The tables that give the digits from the values of s chosen groups, with no division.
  ///
  /// 1. By the inverse of those columns of the forms, D a_j is a linear combination of the values,
  ///    plus a constant. Write the denominator D as u 2^twos, with u odd.
  /// 2. Take a power of two above a_j 2^twos. Modulo that, u has an inverse, and the tables have it
  ///    multiplied in. So their sum, cut to that many bits, is a_j 2^twos.
  /// 3. If D is 1 and all groups are chosen, as for partial fractions, the power of two is also
  ///    above any such combination. The sum is then exact. So if each group holds a value, and each
  ///    digit is within its limit, the word is the codeword of those digits.
  struct tile_plan {
    positions chosen;
    std::size_t twos;
    bool is_exact;                       // as in step 3
    std::size_t inputs = 1;              // the limbs of the values, and last the constant 1
    std::vector<tile_reader> readers{};  // for the value of each chosen group
    std::vector<sparse_table> digits{};  // for each digit, a coefficient for each input
    positions starts{0};                 // the first row of each digit, and last their total
  };

  [[nodiscard]] const lattice_codec& own() const { return code<lattice_codec>(); }
  /// The CR code into which the multiplier turns the words.
  [[nodiscard]] const tile_codec& target() const {
    return cr_tiles(*own().certificates()[0].target);
  }

  /// Solves from s groups if the erasures leave as many, and otherwise by the erasure decoder.
  [[nodiscard]] tile_reader direct_reader(const positions& erased,
                                          const positions& /*wanted*/) const override {
    const auto chosen = own().solver().independent(
        without(position_range(0, groups().size()), own().lost_groups(erased)));
    if (!chosen) return searching_reader(own().erasures(), erased);
    return for_any_count(erased, [this, plan = share<const tile_plan>(make_plan(*chosen, erased)),
                                  kept = moduli().rows_of(moduli().all_but(erased))](
                                     const_rows words, rows messages, rows filled, std::size_t) {
      const column_mask bad = solve(*plan, words, messages);
      if (plan->is_exact && filled.data == nullptr) return bad;
      return verify_tile(words, kept, messages, filled, 0, tile_width);
    });
  }

  /// Finds the messages of a full tile. A damaged word gives some number or other. An exact plan
  /// returns the columns of those.
  column_mask solve(const tile_plan& plan, const_rows words, rows messages) const {
    column_mask bad = 0;
    tile values(plan.inputs);
    std::size_t next = 0;
    for (std::size_t c = 0; c < plan.chosen.size(); ++c) {
      const std::size_t g = plan.chosen[c];
      bad |= plan.readers[c](words.from(row(g)), values.all().from(next), {}, tile_width);
      next += groups()[g]->message_limb_count();
    }
    std::fill_n(values[next], tile_width, 1);
    tile digits(plan.starts.back());
    for (std::size_t j = 0; j < plan.digits.size(); ++j) {
      const rows digit = digits.all().from(plan.starts[j]);
      plan.digits[j].combine_tile(values.all(), digit);
      if (plan.is_exact) {
        bad |= columns_at_least(digit, plan.starts[j + 1] - plan.starts[j], tile_width,
                                own().limits()[j]);
      }
    }
    digits_.pack(digits.all(), plan.starts, plan.twos, messages);
    return bad;
  }

  /// A reader for full tiles that turns the words into those of the target, lets `mend` decode
  /// those, and turns the mended words back to solve from their first groups. It reports only the
  /// columns that `mend` reports. It is empty if `mend` is, or if a modulus is longer than a limb.
  [[nodiscard]] tile_reader by_certificate(const tile_reader& mend) const {
    if (!mend || !moduli().is_word_size()) return {};
    return [this, mend,
            plan = share<const tile_plan>(make_plan(position_range(0, own().limits().size()), {}))](
               const_rows words, rows messages, rows, std::size_t count) {
      const affine_map& change = own().certificates()[0].change;
      tile changed(moduli().size());
      tile integers(target().message_limb_count());
      change.apply(words, changed.all(), count);
      const column_mask failed = mend(changed.all(), integers.all(), {}, count);
      target().encode(integers.all(), changed.all(), count);
      change.undo(changed.all(), changed.all(), count);
      solve(*plan, changed.all(), messages);
      return failed;
    };
  }

  [[nodiscard]] tile_plan make_plan(const positions& chosen, const positions& erased) const {
    const auto inverse = own().solver().inverse_on(chosen);
    tile_plan plan{chosen, trailing_zeros(inverse->denominator),
                   inverse->denominator == 1 && chosen.size() == groups().size()};
    for (const std::size_t g : chosen) {
      plan.readers.push_back(groups()[g].tiles().any_reader(groups().part(erased, g), {}));
      plan.inputs += groups()[g]->message_limb_count();
    }
    for (std::size_t j = 0; j < chosen.size(); ++j) {
      natural reach = own().limits()[j] << plan.twos;
      for (std::size_t c = 0; plan.is_exact && c < chosen.size(); ++c) {
        reach += inverse->numerators[j][c].abs() *
                 (groups()[chosen[c]]->size() + own().offsets()[chosen[c]]);
      }
      const std::size_t height = ceil_div(reach.bits(), limb_bits);
      plan.starts.push_back(plan.starts.back() + height);
      const natural undo =
          inverse_mod(inverse->denominator >> plan.twos, natural::power_of_two(height * limb_bits))
              .value();
      row_table table(plan.inputs, height, limb_bits);
      bigint constant;
      std::size_t next = 0;
      for (std::size_t c = 0; c < chosen.size(); ++c) {
        const bigint factor = inverse->numerators[j][c] * undo;
        constant += -factor * own().offsets()[chosen[c]];
        const std::size_t count = groups()[chosen[c]]->message_limb_count();
        set_factor(table, next, count, height, factor);
        next += count;
      }
      set_row(table, next, height, constant);
      plan.digits.emplace_back(std::move(table), next);
    }
    return plan;
  }

  digit_tiles digits_;
  std::vector<sparse_table> encoders_;  // for each group, the coefficient in v_g of each piece
};

INTCODES_END_COLD
}  // namespace intcodes::detail

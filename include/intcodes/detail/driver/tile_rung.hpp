// A rung (rung.hpp) that finds entries of any size, by Chinese remaindering ("lifting") on its
// base. An entry must also agree with the `checks`. Those and the base are all the rows that are
// heard.
//
// Entries are handled side by side, as the columns of a tile of up to 32. With N the product of
// the base's primes, there are two ways to find an entry x:
// 1. Over the shared denominator d, a common multiple of recent denominators. Lift d x. If that is
//    a small integer a, positive or negative, then x = a / d. This is the usual case in the
//    solution of a linear system, and for integers, where d = 1. Without bounds, N need only
//    exceed a; the entry then leans on those that gave d (shared_denominators.hpp).
// 2. With a denominator of its own. Lift x, and expand x / N as a continued fraction. That costs
//    many times as much. Afterwards d takes the new denominator in, if it can.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/crt/signs.hpp>
#include <intcodes/detail/driver/back_off.hpp>
#include <intcodes/detail/driver/lowest_terms.hpp>
#include <intcodes/detail/driver/rung.hpp>
#include <intcodes/detail/driver/target.hpp>

namespace intcodes::detail {

class tile_rung final : public rung {
 public:
  /// Needs a row in the base. Under bounds, the top rung needs N to reach their range, so that only
  /// one fraction within them can have the base's residues. It gives up on a tile at the first
  /// entry that it does not find.
  ///
  /// `denominator` is the first d: that of an entry that agrees with the base and the checks. Such
  /// a one is coprime to their primes, and so is every later d.
  /// Without bounds, it takes no entry of a size above the `ceiling`.
  tile_rung(row_set base, row_set checks, const target& goal, const shared_denominator& denominator,
            std::size_t ceiling, bool is_top)
      : base_{std::move(base)},
        checks_{std::move(checks)},
        goal_(goal),
        ceiling_(ceiling),
        is_top_(is_top),
        shares_a_factor_(base_.rows.moduli.begin(), base_.rows.moduli.end()),
        terms_(found_) {
    assert(base_.rows.size() != 0 && (!reaches_bounds() || weight() >= goal.bounds->range()));
    set_shared(is_top || allows(0, denominator.value) ? denominator : shared_denominator());
    last_denominator_bits_ = shared_.bits();
  }

  column_mask read(const entry_tile& entries) override {
    const std::size_t count = entries.size();
    const column_mask all = all_columns(count);
    fractions got(base_.rows.map->lift_limb_count());
    const bool tries_shared = first_way_.take_turn();
    got.own = tries_shared ? lift_over_shared(entries, got) : all;
    if (got.own != 0) find_own_denominators(entries, got);
    if (got.bad == all) return all;
    got.bad |= differing(entries, got);
    if (is_top_) got.bad = (got.bad | (0 - got.bad)) & all;  // all from the first on

    natural top;
    natural bottom;
    for_each_column(all & ~got.bad, [&](std::size_t c) {
      const bool own = has_column(got.own, c);
      column(got.tops, top_bits(), c, top);
      terms_.add({has_column(got.negative, c), top,
                  own ? column(got.bottoms, bottom_bits(), c, bottom) : limbs(),
                  own ? 0 : size_over_shared(top)});
    });
    got.own &= ~got.bad;
    if (tries_shared && got.own != 0 && (!is_top_ || got.bad == 0))
      update_shared(got, static_cast<std::size_t>(std::popcount(all & ~got.bad)));
    return got.bad;
  }

  candidate take_entries() override {
    terms_.flush();
    return std::move(found_);
  }

 private:
  /// Without bounds, an entry's denominator is first sought among those with at most so many bits
  /// more than the last one. The convergent after the right one is at least telling_quotient_bits
  /// longer, so about half of that finds denominators that are as much longer or shorter.
  static constexpr std::size_t denominator_slack_bits = 16;

  struct rows_and_shared {
    row_set rows;
    std::vector<word_multiplier> times_shared{};  // by d, for each row
  };

  /// The entries of one tile.
  struct fractions {
    explicit fractions(std::size_t limb_count)
        : limbs_each(limb_count), tops(limb_count), bottoms(limb_count) {}

    std::size_t limbs_each;
    tile tops;                 // the numerators, without their signs
    tile bottoms;              // the denominators of the columns in `own`
    column_mask negative = 0;  // the signs
    column_mask own = 0;       // found the second way; the other columns are over d
    column_mask bad = 0;       // not clean, or too large
  };

  /// N.
  [[nodiscard]] const natural& weight() const { return base_.rows.map->product(); }

  /// Whether N is enough for every entry within the goal's bounds.
  [[nodiscard]] bool reaches_bounds() const { return is_top_ && goal_.bounds; }

  // The most bits that a numerator and a denominator can have.
  [[nodiscard]] std::size_t top_bits() const {
    return reaches_bounds() ? std::max<std::size_t>(1, goal_.bounds->numerator.bits())
                            : weight().bits();
  }
  [[nodiscard]] std::size_t bottom_bits() const {
    return (reaches_bounds() ? goal_.bounds->denominator : weight()).bits();
  }

  /// Whether an entry may have this denominator. Any residues belong to some fraction of the size
  /// of N. So unless bounds rule those out, one is believed only if it is telling_quotient_bits
  /// shorter.
  [[nodiscard]] bool allows(std::size_t numerator_bits, const natural& bottom) const {
    if (goal_.bounds && bottom > goal_.bounds->denominator) return false;
    return reaches_bounds() || numerator_bits + bottom.bits() <= largest_size();
  }

  [[nodiscard]] std::size_t largest_size() const {
    return std::min(ceiling_, weight().bits() - std::min(weight().bits(), telling_quotient_bits));
  }

  /// The shared_bits of top / d. An entry that is well below the ceiling by itself leans on
  /// nothing.
  [[nodiscard]] std::size_t size_over_shared(const natural& top) const {
    if (goal_.bounds || shared_ == 1 || top.bits() + shared_.bits() + limb_bits <= ceiling_)
      return 0;
    return std::max(shared_size_, top.bits() + 1);
  }

  void set_shared(const shared_denominator& d) {
    shared_ = d.value;
    shared_size_ = d.bits;
    terms_.set_denominator(shared_);
    for (rows_and_shared* set : {&base_, &checks_}) set->times_shared = set->rows.times(shared_);
    // Where the entries that gave d are above the ceiling, it cannot be leant on.
    const std::size_t taken = goal_.bounds || d.bits > ceiling_ ? shared_.bits() : 1;
    too_large_over_shared_ =
        natural::power_of_two(largest_size() - std::min(largest_size(), taken));
    if (goal_.bounds && (is_top_ || too_large_over_shared_ > goal_.bounds->numerator))
      too_large_over_shared_ = goal_.bounds->numerator + 1;
  }

  /// Copies column c, a number of at most so many bits, into x.
  static const natural& column(tile& from, std::size_t bits, std::size_t c, natural& x) {
    read_column(from.all(), c, x.overwrite(ceil_div(bits, limb_bits)));
    x.trim();
    return x;
  }

  /// The first way. Returns the columns that d does not make small.
  column_mask lift_over_shared(const entry_tile& entries, fractions& got) const {
    const std::size_t count = entries.size();
    const row_set& base = base_.rows;
    tile words(base.size());
    for (std::size_t i = 0; i < base.size(); ++i) {
      const word_multiplier times = base_.times_shared[i];
      const limb* from = entries.block.residues(base.places[i]);
      limb* to = words[i];
      for (std::size_t c = 0; c < count; ++c) to[c] = times(from[entries.columns[c]]);
    }
    base.map->lift_tile(words.all(), got.tops.all(), count);
    got.negative = centre_columns(got.tops.all(), got.limbs_each, weight(), count);
    return columns_at_least(got.tops.all(), got.limbs_each, count, too_large_over_shared_);
  }

  /// A fraction of an allowed size that is x modulo N: its numerator is the `remainder`.
  std::optional<approximation> fraction_of(const natural& x) {
    if (reaches_bounds()) {
      approximation found = convergents_around(x, weight(), goal_.bounds->denominator).last;
      if (found.remainder > goal_.bounds->numerator) return std::nullopt;
      return found;
    }
    // Neighbours tend to have denominators of one size, which saves expanding x / N to its end.
    const natural likely = natural::power_of_two(last_denominator_bits_ + denominator_slack_bits);
    std::optional<approximation> found = convergents_around(x, weight(), likely).last;
    if (!allows(found->remainder.bits(), found->denominator))
      found = closest_convergent(x, weight());
    if (!found || !allows(found->remainder.bits(), found->denominator)) return std::nullopt;
    if (goal_.bounds && found->remainder > goal_.bounds->numerator) return std::nullopt;
    last_denominator_bits_ = found->denominator.bits();
    return found;
  }

  /// The second way, for the columns in `own`.
  void find_own_denominators(const entry_tile& entries, fractions& got) {
    const std::size_t count = entries.size();
    clear_columns(got.tops.all(), got.limbs_each, got.own);
    clear_columns(got.bottoms.all(), got.limbs_each, all_columns(count));
    got.negative &= ~got.own;
    if (!goal_.fractions) {
      got.bad = got.own;
      return;
    }
    const row_set& base = base_.rows;
    tile words(base.size());
    tile lifted(got.limbs_each);
    for (std::size_t i = 0; i < base.size(); ++i) {
      const limb* from = entries.block.residues(base.places[i]);
      for (std::size_t c = 0; c < count; ++c) words[i][c] = from[entries.columns[c]];
    }
    base.map->lift_tile(words.all(), lifted.all(), count);
    natural x;
    for_each_column(got.own, [&](std::size_t c) {
      if (is_top_ && got.bad != 0) return;
      const auto found = fraction_of(column(lifted, weight().bits(), c, x));
      got.bad |= column_bit(!found, c);
      if (!found) return;
      write_column(got.tops.all(), c, got.limbs_each, found->remainder);
      write_column(got.bottoms.all(), c, got.limbs_each, found->denominator);
      got.negative |= column_bit(found->negative && !found->remainder.is_zero(), c);
    });
    // The expansion gives a = b x - k N with k coprime to b, so gcd(a, b) = gcd(N, b). If b is
    // coprime to the base's primes, then a / b is in lowest terms and has all the base's residues.
    // If not, one of those is wrong.
    if (got.bad == got.own) return;
    base.map->reduce_tile(got.bottoms.all(), bottom_bits(), words.all(), count);
    for (std::size_t i = 0; i < base.size(); ++i)
      got.bad |= shares_a_factor_[i](words[i], got.own & ~got.bad);
  }

  /// The columns in which the residue r of a check and the entry a / b break b r = a.
  column_mask differing(const entry_tile& entries, fractions& got) const {
    const std::size_t count = entries.size();
    const row_set& other = checks_.rows;
    if (other.size() == 0) return 0;
    column_mask wrong = 0;
    tile tops(other.size());
    tile bottoms(other.size());
    other.map->reduce_tile(got.tops.all(), top_bits(), tops.all(), count);
    negate_words(other.map->moduli(), tops.all(), tops.all(), got.negative, count);
    if (got.own != 0)
      other.map->reduce_tile(got.bottoms.all(), bottom_bits(), bottoms.all(), count);
    for (std::size_t i = 0; i < other.size(); ++i) {
      const limb* sent = entries.block.residues(other.places[i]);
      for (std::size_t c = 0; c < count; ++c) {
        const limb r = sent[entries.columns[c]];
        const limb top = has_column(got.own, c) ? other.moduli[i].mul(bottoms[i][c], r)
                                                : checks_.times_shared[i](r);
        wrong |= column_bit(top != tops[i][c], c);
      }
    }
    return wrong;
  }

  /// Chooses d for the next tile, after one in which some entries had their own denominators.
  ///   - They are `related` if each enlarges d, and its entry still fits over the larger d. Then d
  ///     becomes their common multiple.
  ///   - If not, but d was `useful` for most of the tile, it stays.
  ///   - If neither, d starts again from one of them, and the first way rests for a while.
  /// The choice bears only on speed.
  void update_shared(fractions& got, std::size_t count) {
    natural d = shared_;
    natural top;
    natural bottom;
    bool related = true;
    std::size_t size = shared_size_;  // of all the entries that d comes from
    for_each_column(got.own, [&](std::size_t c) {
      if (!related) return;
      column(got.bottoms, bottom_bits(), c, bottom);
      d = lcm(d, bottom);
      const std::size_t bits = column(got.tops, top_bits(), c, top).bits();
      size = std::max(size, bits + bottom.bits());
      related = d != shared_ && allows(bits + d.bits() - bottom.bits(), d);
    });
    const bool useful = 2 * static_cast<std::size_t>(std::popcount(got.own)) < count;
    if (related) set_shared({d, size});
    if (!related && !useful) set_shared({bottom, top.bits() + bottom.bits()});
    if (useful) {
      first_way_.succeeded();
    } else if (related) {
      first_way_.nearly_succeeded();
    } else {
      first_way_.failed();
    }
  }

  rows_and_shared base_;
  rows_and_shared checks_;
  const target& goal_;
  std::size_t ceiling_;
  bool is_top_;
  std::vector<factor_test> shares_a_factor_;  // for each row of the base
  candidate found_;
  lowest_terms terms_;  // the way to found_

  natural shared_;                 // d
  std::size_t shared_size_ = 0;    // as shared_denominator::bits
  natural too_large_over_shared_;  // the least numerator over d that is not allowed
  std::size_t last_denominator_bits_ = 0;
  back_off first_way_;  // a turn is a tile
};

}  // namespace intcodes::detail

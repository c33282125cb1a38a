// The entries of a vector on which all the remaining replies agree, a tile at a time.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/crt/signs.hpp>
#include <intcodes/detail/driver/lowest_terms.hpp>
#include <intcodes/detail/driver/target.hpp>

namespace intcodes::detail {

/// One reply: a residue for each entry.
struct residue_row {
  limb prime;
  const limb* residues;
};

/// Some of the replies, with their map.
struct row_set {
  row_set(const std::vector<residue_row>& all, std::span<const std::size_t> chosen) {
    std::vector<limb> primes;
    for (const std::size_t i : chosen) {
      primes.push_back(all[i].prime);
      moduli.emplace_back(all[i].prime);
      residues.push_back(all[i].residues);
    }
    if (!chosen.empty()) map = make_basis(alphabet(std::move(primes)));
  }

  [[nodiscard]] std::size_t size() const { return moduli.size(); }

  /// Prepares to multiply by x.
  [[nodiscard]] std::vector<word_multiplier> times(const natural& x) const {
    std::vector<word_multiplier> made;
    if (!map) return made;
    for (const limb residue : map->residues(x)) made.emplace_back(residue, moduli[made.size()]);
    return made;
  }

  shared_basis map;
  std::vector<word_modulus> moduli;
  std::vector<const limb*> residues;
};

/// An entry is lifted on the `core` and compared with the `others`. It is first multiplied by d,
/// the common denominator so far: if that makes it small, no continued fraction is needed. Every
/// denominator that goes into d has agreed with all the replies, so d is coprime to their primes.
class clean_reader {
 public:
  /// Under bounds, the core must weigh their range.
  clean_reader(row_set core, row_set others, const target& goal, candidate& out)
      : core_(std::move(core)), others_(std::move(others)), goal_(goal), out_(out), terms_(out) {}

  /// Appends entries until one has a wrong residue, or is too large.
  void read(const natural& denominator) {
    share(denominator);
    reach_ = denominator.bits();
    // The first tiles are short, since d is still growing.
    for (std::size_t first = out_.size(), count = 1; first < goal_.width;) {
      if (!read_tile(first, count)) break;
      first += count;
      count = std::min({2 * count, tile_width, goal_.width - first});
    }
    terms_.flush();
  }

 private:
  /// The entries of a tile. The columns in `own` have a denominator; the others are over d.
  struct fractions {
    explicit fractions(std::size_t size) : height(size), tops(size), bottoms(size) {}

    std::size_t height;
    tile tops;
    tile bottoms;
    column_mask negative = 0;
    column_mask own = 0;
    column_mask bad = 0;
  };

  [[nodiscard]] const natural& weight() const { return core_.map->product(); }

  /// Whether numbers of these sizes make an entry.
  [[nodiscard]] bool allows(std::size_t top_bits, const natural& bottom) const {
    return goal_.bounds ? bottom <= goal_.bounds->denominator
                        : top_bits + bottom.bits() + telling_quotient_bits <= weight().bits();
  }

  void share(const natural& d) {
    shared_ = d;
    terms_.set_denominator(d);
    core_times_ = core_.times(d);
    others_times_ = others_.times(d);
    const std::size_t taken = std::min(weight().bits(), d.bits() + telling_quotient_bits);
    beyond_ =
        goal_.bounds ? goal_.bounds->numerator + 1 : natural::power_of_two(weight().bits() - taken);
  }

  bool read_tile(std::size_t first, std::size_t count) {
    fractions got(core_.map->lift_height());
    const bool sharing = pause_ == 0;
    pause_ -= sharing ? 0 : 1;
    got.own = sharing ? lift_over_shared(first, count, got) : all_columns(count);
    if (got.own != 0) expand(first, count, got);
    if (others_.map) compare(first, count, got);

    const auto good = std::min(count, static_cast<std::size_t>(std::countr_zero(got.bad)));
    natural top;
    natural bottom;
    for (std::size_t c = 0; c < good; ++c) {
      const bool own = has_column(got.own, c);
      terms_.add({has_column(got.negative, c), column(got.tops, top_bits(), c, top),
                  own ? column(got.bottoms, bottom_bits(), c, bottom) : limbs()});
    }
    if (good == count && sharing && got.own != 0) learn(got, count);
    return good == count;
  }

  [[nodiscard]] std::size_t top_bits() const {
    return goal_.bounds ? std::max<std::size_t>(1, goal_.bounds->numerator.bits())
                        : weight().bits();
  }
  [[nodiscard]] std::size_t bottom_bits() const {
    return (goal_.bounds ? goal_.bounds->denominator : weight()).bits();
  }

  static const natural& column(tile& from, std::size_t bits, std::size_t c, natural& x) {
    read_column(from.all(), c, x.overwrite(ceil_div(bits, limb_bits)));
    x.trim();
    return x;
  }

  /// Returns the columns that d does not make small.
  column_mask lift_over_shared(std::size_t first, std::size_t count, fractions& got) const {
    tile words(core_.size());
    for (std::size_t i = 0; i < core_.size(); ++i) {
      const word_multiplier times = core_times_[i];
      const limb* from = core_.residues[i] + first;
      limb* to = words[i];
      for (std::size_t c = 0; c < count; ++c) to[c] = times(from[c]);
    }
    core_.map->lift_tile(words.all(), got.tops.all(), count);
    got.negative = centre_columns(got.tops.all(), got.height, weight(), count);
    return columns_at_least(got.tops.all(), got.height, count, beyond_);
  }

  std::optional<approximation> fraction_of(const natural& x) {
    if (goal_.bounds) {
      approximation found = convergents_around(x, weight(), goal_.bounds->denominator).last;
      if (found.remainder > goal_.bounds->numerator) return std::nullopt;
      return found;
    }
    // Neighbours tend to have denominators of one size, which saves the search.
    std::optional<approximation> found =
        convergents_around(x, weight(), natural::power_of_two(reach_ + 16)).last;
    if (!allows(found->remainder.bits(), found->denominator))
      found = closest_convergent(x, weight());
    if (found) reach_ = found->denominator.bits();
    return found;
  }

  /// Finds the columns in `own` by their continued fractions. The two numbers of a convergent share
  /// only primes of the core, and those are its wrong residues.
  void expand(std::size_t first, std::size_t count, fractions& got) {
    clear_columns(got.tops.all(), got.height, got.own);
    clear_columns(got.bottoms.all(), got.height, all_columns(count));
    got.negative &= ~got.own;
    if (!goal_.fractions) {
      got.bad = got.own;
      return;
    }
    tile words(core_.size());
    tile lifted(got.height);
    for (std::size_t i = 0; i < core_.size(); ++i)
      std::copy_n(core_.residues[i] + first, count, words[i]);
    core_.map->lift_tile(words.all(), lifted.all(), count);
    natural x;
    for_each_column(got.own, [&](std::size_t c) {
      if (got.bad != 0) return;
      const auto found = fraction_of(column(lifted, weight().bits(), c, x));
      got.bad |= column_bit(!found, c);
      if (!found) return;
      write_column(got.tops.all(), c, got.height, found->remainder);
      write_column(got.bottoms.all(), c, got.height, found->denominator);
      got.negative |= column_bit(found->negative && !found->remainder.is_zero(), c);
    });
    core_.map->reduce_tile(got.bottoms.all(), bottom_bits(), words.all(), count);
    for (std::size_t i = 0; i < core_.size(); ++i) {
      for (std::size_t c = 0; c < count; ++c) got.bad |= column_bit(words[i][c] == 0, c) & got.own;
    }
  }

  void compare(std::size_t first, std::size_t count, fractions& got) const {
    tile tops(others_.size());
    tile bottoms(others_.size());
    others_.map->reduce_tile(got.tops.all(), top_bits(), tops.all(), count);
    negate_words(others_.map->moduli(), tops.all(), tops.all(), got.negative, count);
    if (got.own != 0)
      others_.map->reduce_tile(got.bottoms.all(), bottom_bits(), bottoms.all(), count);
    for (std::size_t i = 0; i < others_.size(); ++i) {
      const limb* sent = others_.residues[i] + first;
      for (std::size_t c = 0; c < count; ++c) {
        const limb top = has_column(got.own, c) ? others_.moduli[i].mul(bottoms[i][c], sent[c])
                                                : others_times_[i](sent[c]);
        got.bad |= column_bit(top != tops[i][c], c);
      }
    }
  }

  /// Takes the new denominators into d. Where they have too little in common it starts again, and
  /// if d has been of little use it is tried less and less often.
  void learn(fractions& got, std::size_t count) {
    natural d = shared_;
    natural top;
    natural bottom;
    bool related = true;
    for_each_column(got.own, [&](std::size_t c) {
      if (!related) return;
      column(got.bottoms, bottom_bits(), c, bottom);
      d = lcm(d, bottom);
      const std::size_t bits = column(got.tops, top_bits(), c, top).bits();
      related = d != shared_ && allows(bits + d.bits() - bottom.bits(), d);
    });
    const bool useful = 2 * static_cast<std::size_t>(std::popcount(got.own)) < count;
    if (related || !useful) share(related ? d : bottom);
    pause_ = related || useful ? 0 : patience_;
    patience_ = useful ? 0 : std::min<std::size_t>(2 * patience_ + (related ? 0 : 1), 64);
  }

  row_set core_;
  row_set others_;
  const target& goal_;
  candidate& out_;
  lowest_terms terms_;
  natural shared_;  // d
  natural beyond_;  // the least numerator over d that is too large
  std::vector<word_multiplier> core_times_;
  std::vector<word_multiplier> others_times_;
  std::size_t reach_ = 0;  // the bits of the last denominator
  std::size_t pause_ = 0;  // tiles until d is tried again
  std::size_t patience_ = 0;
};

}  // namespace intcodes::detail

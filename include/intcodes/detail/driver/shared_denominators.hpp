// Finds entries that are too large to show by themselves, through a denominator that they share.
//
// Without bounds, a result is accepted once its support has a margin more bits than the size of its
// largest entry (evidence.hpp). The size of a / b by itself is the bits of a and b together. There
// are two ways to a smaller one. The entry then leans on others.
//
// 1. In a window: a few entries a_i / D, with v = (D, a_1, ..., a_c). Let v have B bits, and let it
//    have c independent exact relations (relation_lattice.hpp), in each of which the magnitudes add
//    up to less than 2^U. The size of the window is B + U. The reason:
//    - Let true replies of weight W agree with v, and let the true entries give v' in place of v.
//    - Each relation u has u v' = 0 modulo W. If all had u v' = 0, the entries would be the same.
//    - So some |u v'| >= W, and v' has more than log W - U bits. That is B and the margin.
//    So any other result is larger by the margin, which is just what the rule says of one fraction.
//    The size depends on v alone, and not on the primes that found it or on who sent them. Zeros,
//    repeats and small multiples give short relations, but leave the others as long as for fewer
//    entries. So they gain nothing, and c entries that are unrelated but for D have U = B / c.
//
// 2. Over a denominator d of entries that have settled. If d x = a / b, then x has the size of
//    a / b, or that of those entries if it is larger. So by the time x is confirmed, d is confirmed
//    too. It is then a fixed number, which no search and no liar has fitted to the residues of x.
//
// Either size holds only while the entries that it leans on stay, and reply_table::reopen sees to
// that.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/driver/relation_lattice.hpp>
#include <intcodes/detail/driver/residue_rows.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// An entry that owns its numbers.
struct found_entry {
  rational value;
  std::size_t shared_bits = 0;

  [[nodiscard]] candidate::entry view() const {
    return {value.numerator.negative(), value.numerator.abs(), value.denominator, shared_bits};
  }
};

/// The second way, for the x that is `lifted` modulo `weight`, and a b of a word or two. A wrong
/// residue multiplies a and b by its prime, so a few do no harm. O(a product).
inline std::optional<found_entry> entry_over(const shared_denominator& d, const natural& lifted,
                                             const natural& weight) {
  // The convergent after the right one is telling_quotient_bits longer, so these steps miss none.
  constexpr std::size_t step = telling_quotient_bits - 2;
  const natural scaled = lifted * d.value % weight;
  for (std::size_t bits = step / 2; bits < 5 * step; bits += step) {
    const approximation x = convergents_around(scaled, weight, natural::power_of_two(bits)).last;
    if (x.remainder.bits() + x.denominator.bits() + telling_quotient_bits > weight.bits()) continue;
    const natural wrong = gcd(x.remainder, x.denominator);
    const natural top = x.remainder / wrong;
    const natural bottom = x.denominator / wrong;
    const natural common = gcd(top, d.value);
    return found_entry{{bigint(top / common, x.negative), bottom * (d.value / common)},
                       std::max(d.bits, top.bits() + bottom.bits())};
  }
  return std::nullopt;
}

/// The first way. It keeps its lattices from one search to the next, so a window that stays open
/// costs one reduction in all. Its work is held to a credit, in steps, which the replies earn.
class window_search {
 public:
  /// The most entries in a window. It tries the first 2 and the first 4 before that, since they
  /// cost far less, and serve short runs.
  static constexpr std::size_t widest = 8;

  /// For a reply that lists so many residues, when there are so many rows. That is about what it
  /// adds to the cost of finding each of those entries by itself.
  void earn(std::size_t residues, std::size_t replies, limb prime) {
    const double words = static_cast<double>(bit_length(prime)) / 32;
    credit_ +=
        static_cast<double>(residues) * words * (16 + static_cast<double>(replies) * words / 8);
  }
  void grant(double steps) { credit_ += steps; }
  [[nodiscard]] bool has_credit() const { return credit_ > 0; }

  /// `columns` has the residue of each heard row for the first key, then for the second, and so on.
  /// Returns the first few of those entries, with a size of at most `ceiling`, or none. `shared`
  /// gets their common denominator.
  candidate find(const row_set& heard, limbs keys, limbs columns, std::size_t ceiling,
                 shared_denominator& shared) {
    if (keys[0] != first_key_) credit_ -= wasted_share * std::exchange(spent_, 0);
    first_key_ = keys[0];
    for (std::size_t k = 0, width = 2; k < 3 && width / 2 < keys.size(); ++k, width *= 2) {
      const limbs some = keys.first(std::min(width, keys.size()));
      candidate found = try_window(windows_[k], heard, some, columns, shared);
      if (found.size() == 0 || shared.bits > ceiling) continue;
      credit_ += refunded_share * std::exchange(spent_, 0);
      return found;
    }
    return {};
  }

 private:
  /// Work that found a denominator has saved primes, and most of it is given back. Work that found
  /// none is charged again, since the denominators may well be unrelated.
  static constexpr double refunded_share = 0.75;
  static constexpr double wasted_share = 2;

  struct window {
    std::vector<limb> keys;
    positions rows;  // those that the lattice has had
    relation_lattice lattice{0};
  };

  void spend(std::uint64_t steps) {
    credit_ -= static_cast<double>(steps);
    spent_ += static_cast<double>(steps);
  }

  candidate try_window(window& own, const row_set& heard, limbs keys, limbs columns,
                       shared_denominator& shared) {
    if (!std::equal(keys.begin(), keys.end(), own.keys.begin(), own.keys.end()) ||
        !without(own.rows, heard.places).empty())
      own = {{keys.begin(), keys.end()}, {}, relation_lattice(keys.size())};
    const positions had = sorted(own.rows);
    std::vector<limb> residues(keys.size());
    // A gap may show before the last prime. If that one misleads, the next try is on all of them.
    bool has_tried = false;
    for (std::size_t i = 0; i < heard.size() && has_credit(); ++i) {
      if (contains(had, heard.places[i])) continue;
      if (!has_tried && own.lattice.has_gap(least_gap_bits)) {
        has_tried = true;
        if (candidate found = read(own, heard, columns, shared); found.size() != 0) return found;
      }
      for (std::size_t c = 0; c < keys.size(); ++c) residues[c] = columns[c * heard.size() + i];
      spend(own.lattice.add(heard.moduli[i], residues));
      own.rows.push_back(heard.places[i]);
    }
    return own.lattice.has_gap(least_gap_bits) ? read(own, heard, columns, shared) : candidate();
  }

  /// The entries that the lattice points to, if its relations hold for them exactly and none is 0.
  static candidate read(const window& own, const row_set& heard, limbs columns,
                        shared_denominator& shared) {
    const shared_denominator multiple{own.lattice.denominator()};
    if (multiple.value.is_zero()) return {};  // if not, the relations are independent
    std::vector<found_entry> entries;
    shared.value = 1;
    for (std::size_t c = 0; c < own.keys.size(); ++c) {
      natural lifted;
      heard.map->lift(&columns[c * heard.size()], lifted);
      const std::optional<found_entry> x = entry_over(multiple, lifted, heard.map->product());
      if (!x || x->value.numerator.is_zero()) return {};
      shared.value = lcm(shared.value, x->value.denominator);
      entries.push_back(*x);
    }
    std::vector<bigint> v{shared.value};
    std::size_t bits = shared.value.bits();
    for (const found_entry& x : entries) {
      v.push_back(x.value.numerator * (shared.value / x.value.denominator));
      bits = std::max(bits, v.back().abs().bits());
    }
    const std::size_t relation_bits = own.lattice.relation_bits(v);
    if (relation_bits == 0) return {};
    shared.bits = bits + relation_bits;
    candidate found;
    for (std::size_t c = 0; c < entries.size(); ++c) {
      entries[c].shared_bits = shared.bits;
      found.push_back(own.keys[c], entries[c].view());
    }
    return found;
  }

  /// Chance gives a gap of this size about as seldom as a telling quotient.
  static constexpr std::size_t least_gap_bits = telling_quotient_bits - 4;

  window windows_[3];
  double credit_ = 1 << 21;  // enough for a few short fractions of some thousand bits
  double spent_ = 0;         // on the windows that start at first_key_
  limb first_key_ = 0;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

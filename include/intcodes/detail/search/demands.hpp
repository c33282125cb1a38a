// What a code on given moduli must keep, by either measure: two words differ on at least so much,
// and each symbol follows from helpers that amount to at most its "cap". An amount is a number of
// positions, or their weight.
//
// A real locality r is turned into integers once, as the caps q^r. From there on, every decision
// compares integers. A designer rounds the caps down, and a bound rounds them up.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include <intcodes/detail/code/log_ratio.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct demands {
  alphabet moduli;
  measure by;
  natural distance;
  std::vector<natural> caps;  // for each position
};

inline demands demands_by_count(const alphabet& moduli, std::size_t r, std::size_t d) {
  return {moduli, measure::count, d, std::vector<natural>(moduli.size(), r)};
}

/// r is read to this many binary places.
inline constexpr int locality_places = 40;

/// An integer that is at most q^r, for a finite r >= 0. A whole r gives q^r itself. Any other is
/// first lowered by one or two units of 2^-40, so the result also holds for the decimal number that
/// r was rounded from.
inline natural power_from_below(const natural& q, double r) {
  constexpr std::size_t precision = 128;
  natural whole = power(q, static_cast<std::size_t>(r));
  const auto units = static_cast<limb>(std::ldexp(r - std::floor(r), locality_places));
  if (units <= 1) return whole;
  // The rest of the power, times 2^64.
  const natural exponent = (log2_fixed(q, precision) * (units - 1) >> locality_places) +
                           (natural(limb_bits) << precision);
  return std::max(whole, whole * exp2_fixed(exponent, precision).lower >> limb_bits);
}

/// An integer that is at least the lesser of q^r and `most`.
inline natural power_from_above(const natural& q, const log_ratio& r, const natural& most) {
  constexpr std::size_t precision = 128;
  const auto log_above = [](const natural& x) { return log2_fixed(x, precision) + 3; };
  const natural exponent =
      divide_up(log_above(q) * log_above(r.weight), log2_fixed(r.modulus, precision));
  return exp2_fixed(std::min(exponent, log_above(most)), precision).upper - 1;
}

/// The locality r, or a lower one if every cap is above the product of all moduli anyway.
inline double useful_locality(const alphabet& moduli, double r) {
  const double all = log2_estimate(moduli.weight(moduli.all()));
  return std::min(r, std::ceil(all / log2_estimate(moduli.weight(moduli.lightest(1)))) + 1);
}

/// A locality that is at least r, and close to it, in the form that the bounds take.
inline log_ratio ratio_from_above(double r) {
  const natural whole = static_cast<limb>(r);
  const natural units =
      (whole << locality_places) +
      static_cast<limb>(std::ceil(std::ldexp(r - std::floor(r), locality_places)));
  // 2^(64 r) over 2^64. In a fixed point of 64 places, 64 r is units * 2^(6 + 64 - 40).
  return {exp2_fixed(units << (6 + limb_bits - locality_places), limb_bits).upper,
          natural::power_of_two(limb_bits)};
}

/// A set of few positions. Bit i stands for position i.
using position_mask = std::uint32_t;

inline bool is_within(position_mask part, position_mask whole) { return (part & ~whole) == 0; }
inline position_mask mask_of(std::size_t i) { return position_mask{1} << i; }
inline positions members_of(position_mask set) {
  positions members;
  for (; set != 0; set &= set - 1)
    members.push_back(static_cast<std::size_t>(std::countr_zero(set)));
  return members;
}

/// What the demands say of every set of positions.
class set_table {
 public:
  static constexpr std::size_t max_length = 16;

  explicit set_table(const demands& wanted)
      : n_(wanted.moduli.size()),
        weights_(mask_of(n_), 1),
        helped_(mask_of(n_)),
        far_(mask_of(n_)) {
    for (position_mask set = 0; set <= all(); ++set) {
      if (set != 0) weights_[set] = weights_[set & (set - 1)] * wanted.moduli[members_of(set)[0]];
      const natural amount =
          wanted.by == measure::count ? natural(members_of(set).size()) : weights_[set];
      far_[set] = set != 0 && amount >= wanted.distance;
      for (const std::size_t i : members_of(all() & ~set))
        helped_[set] |= amount <= wanted.caps[i] ? mask_of(i) : 0;
    }
  }

  [[nodiscard]] std::size_t length() const { return n_; }
  [[nodiscard]] position_mask all() const { return mask_of(n_) - 1; }
  [[nodiscard]] const natural& weight(position_mask set) const { return weights_[set]; }
  /// Whether two words may differ on just these positions.
  [[nodiscard]] bool is_far(position_mask set) const { return far_[set]; }
  /// Whether the set lacks position i, and is within its cap.
  [[nodiscard]] bool may_help(position_mask set, std::size_t i) const {
    return (helped_[set] & mask_of(i)) != 0;
  }

  /// Whether `holds` is true of the set, and of no set with one more member.
  template <class Test>
  [[nodiscard]] bool is_maximal(position_mask set, Test holds) const {
    if (!holds(set)) return false;
    for (std::size_t j = 0; j < n_; ++j) {
      if ((set & mask_of(j)) == 0 && holds(set | mask_of(j))) return false;
    }
    return true;
  }

  /// All sets, the lightest first.
  [[nodiscard]] std::vector<position_mask> by_weight() const {
    const positions order =
        ordered(position_range(0, weights_.size()),
                [&](std::size_t a, std::size_t b) { return weights_[a] <=> weights_[b]; });
    std::vector<position_mask> sets;
    for (const std::size_t set : order) sets.push_back(static_cast<position_mask>(set));
    return sets;
  }

 private:
  std::size_t n_;
  std::vector<natural> weights_;
  std::vector<position_mask> helped_;  // the positions that each set may help
  std::vector<bool> far_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Upper bounds on the distance and on the size of a locally recoverable code.
//
// Let N be the product of the moduli, q the largest, K the number of words and D the weighted
// distance. The locality is r if each position i has a helper set that weighs at most q_i^r. Then
//
//   (a) D <= N q^2 / K^(1 + 1/r)
//   (b) D <= N q / (K * the product of the t - 1 smallest moduli),  t = ceil(log K / (r log q))
//
// docs/corrections.md proves both. Singleton's bound holds beside them, for any code: D is at most
// the weight of any set of positions that weighs more than N / K.
//
// Each function returns an integer bound and a logarithm for display. For the integer, logarithms
// are proven fixed-point bounds, and every rounding weakens the result, so that it stays a true
// bound.
#pragma once

#include <algorithm>
#include <cassert>

#include <intcodes/detail/code/log_ratio.hpp>
#include <intcodes/detail/search/subset_product.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The lightest set that weighs more than N / K.
inline weighed_set singleton_set(const alphabet& moduli, const natural& size,
                                 search_budget& budget) {
  const natural threshold = moduli.weight(moduli.all()) / size + 1;
  return lightest_reaching(moduli, moduli.ascending(moduli.all()), threshold, budget).value();
}

class lrc_inequality {
 public:
  /// Needs r > 0.
  lrc_inequality(const alphabet& moduli, const log_ratio& r)
      : moduli_(moduli),
        order_(moduli.ascending(moduli.all())),
        amplitude_(moduli.weight(order_)),
        largest_(moduli[order_.back()]),
        r_(r.estimate()),
        r_top_(log_above(r.weight)),
        r_bottom_(log2_fixed(r.modulus, precision)) {
    assert(r.weight > 1);
  }

  /// (a).
  [[nodiscard]] real_bound distance_a(const natural& size) const {
    // 2^64 K^(1/r), from below. Beyond N q^2 it would only show that no such code exists.
    const natural exponent =
        std::min(log2_fixed(size, precision) * r_bottom_ / r_top_, log_above(numerator_of_a()));
    const natural root = exp2_fixed(exponent + (natural(64) << precision), precision).lower;
    return {(numerator_of_a() << 64) / (size * root),
            log2_estimate(numerator_of_a()) - log2_estimate(size) * (1 + 1 / r_)};
  }

  /// (b). Its t is rounded down where it is in doubt.
  [[nodiscard]] real_bound distance_b(const natural& size) const {
    const natural t =
        divide_up(log2_fixed(size, precision) * r_bottom_, r_top_ * log_above(largest_));
    const std::size_t steps =
        std::min(std::max<natural>(t, 1) - 1, natural(order_.size())).to_size();
    return real_bound::quotient(amplitude_ * largest_, size * smallest(steps));
  }

  /// (a), solved for K: K <= (N q^2 / D)^(r / (r + 1)).
  [[nodiscard]] real_bound size_a(const natural& distance) const {
    const natural room = log_above(numerator_of_a()) - log2_fixed(distance, precision);
    return {exp2_fixed(divide_up(room * r_top_, r_top_ + r_bottom_), precision).upper - 1,
            (log2_estimate(numerator_of_a()) - log2_estimate(distance)) * r_ / (r_ + 1)};
  }

  /// (b), solved for K. That is not direct, since t depends on K.
  ///
  /// 1. A code with a given t has K <= q^(r t), by the definition of t. This grows with t.
  /// 2. It also has K <= N q / (D * the t - 1 smallest moduli), by (b). This falls with t.
  /// 3. So K is at most the largest, over all t, of the smaller of the two. Bisection finds where
  ///    they cross.
  [[nodiscard]] real_bound size_b(const natural& distance) const {
    const auto falling = [&](std::size_t t) {
      return real_bound::quotient(amplitude_ * largest_, distance * smallest(t - 1));
    };
    const auto growing = [&](std::size_t t) -> real_bound {
      const natural exponent =
          std::min(divide_up(log_above(largest_) * r_top_ * t, r_bottom_), log_above(amplitude_));
      return {exp2_fixed(exponent, precision).upper - 1,
              std::min(log2_estimate(largest_) * r_ * static_cast<double>(t),
                       log2_estimate(amplitude_))};
    };
    std::size_t below = 0;  // the last t known to have growing(t) < falling(t)
    std::size_t above = order_.size() + 1;
    while (above - below > 1) {
      const std::size_t t = (below + above) / 2;
      (growing(t).floor < falling(t).floor ? below : above) = t;
    }
    if (below == 0) return falling(above);
    return growing(below).floor < falling(above).floor ? falling(above) : growing(below);
  }

 private:
  static constexpr std::size_t precision = 128;  // bits after the point, in a logarithm

  /// log2_fixed is too low by less than 2 units, so this is too high.
  static natural log_above(const natural& x) { return log2_fixed(x, precision) + 3; }
  [[nodiscard]] natural numerator_of_a() const { return amplitude_ * largest_ * largest_; }
  /// The product of so many of the smallest moduli.
  [[nodiscard]] natural smallest(std::size_t count) const {
    return moduli_.weight(std::span(order_).first(count));
  }

  const alphabet& moduli_;
  positions order_;
  natural amplitude_;
  natural largest_;
  double r_;
  natural r_top_;  // r <= r_top_ / r_bottom_
  natural r_bottom_;
};

/// The least of (a), (b) and Singleton. Without a locality, Singleton alone.
inline real_bound distance_bound(const alphabet& moduli, const natural& size, const log_ratio* r,
                                 search_budget& budget) {
  const auto singleton = [&] {
    return real_bound::quotient(singleton_set(moduli, size, budget).weight, 1);
  };
  if (r == nullptr) return singleton();
  const lrc_inequality inequality(moduli, *r);
  real_bound least = inequality.distance_a(size);
  least.tighten(inequality.distance_b(size));
  // Singleton's bound exceeds N / K, so below that it cannot be the least.
  if (least.floor * size >= moduli.weight(moduli.all())) least.tighten(singleton());
  return least;
}

/// The same for K. A set that weighs more than N / D leaves less than D outside it, so no two words
/// agree on it, and K is at most its weight. That is Singleton's bound with K and D exchanged.
inline real_bound size_bound(const alphabet& moduli, const natural& distance, const log_ratio& r,
                             search_budget& budget) {
  const lrc_inequality inequality(moduli, r);
  real_bound least = inequality.size_a(distance);
  least.tighten(inequality.size_b(distance));
  least.tighten(real_bound::quotient(singleton_set(moduli, distance, budget).weight, 1));
  return least;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

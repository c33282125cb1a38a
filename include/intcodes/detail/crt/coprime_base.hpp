// A coprime base of some moduli: pairwise coprime numbers, its elements, such that each modulus is
// a product of powers of them. For 36 and 60 that can be 3, 4 and 5. The elements serve where one
// would use primes, but gcds alone find them: Bach, Driscoll and Shallit, "Factor refinement",
// Journal of Algorithms 15 (1993).
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// One element of the base, and its holders: the positions whose modulus it divides.
struct base_factor {
  struct holder {
    std::size_t position;
    natural power;  // the highest power of the element that divides that modulus
  };

  natural element;
  std::vector<holder> holders;  // highest power first

  /// The holder of the highest power within a sorted set, or null.
  [[nodiscard]] const holder* top_holder(const positions& set) const {
    for (const holder& next : holders) {
      if (contains(set, next.position)) return &next;
    }
    return nullptr;
  }
};

/// O(n b) gcds for n moduli and b elements.
inline std::vector<base_factor> coprime_base(const alphabet& moduli) {
  std::vector<base_factor> base;
  // 1. Insert each modulus. If x shares a factor g with an element e, both give way to x / g, e / g
  //    and g, which are inserted in turn. The product of all the numbers falls each time, so this
  //    ends.
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    for (std::vector<natural> pending{moduli[i]}; !pending.empty();) {
      const natural x = pending.back();
      pending.pop_back();
      if (x == 1) continue;
      const auto shared = std::find_if(
          base.begin(), base.end(), [&](const base_factor& f) { return gcd(f.element, x) != 1; });
      if (shared == base.end()) {
        base.push_back({x, {}});
        continue;
      }
      const natural common = gcd(shared->element, x);
      pending.push_back(x / common);
      if (common == shared->element) continue;
      pending.push_back(shared->element / common);
      pending.push_back(common);
      base.erase(shared);
    }
  }
  // 2. Find the holders of each element.
  for (base_factor& factor : base) {
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      natural power = 1;
      while ((moduli[i] % (power * factor.element)).is_zero()) power *= factor.element;
      if (power == 1) continue;
      const auto stays_ahead = [&](const base_factor::holder& h) { return h.power >= power; };
      factor.holders.insert(
          std::partition_point(factor.holders.begin(), factor.holders.end(), stays_ahead),
          {i, power});
    }
  }
  return base;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

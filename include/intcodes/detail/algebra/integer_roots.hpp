// The whole roots of a polynomial with integer coefficients.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

/// Coefficients, the constant first.
using polynomial = std::vector<bigint>;

/// f(x) becomes f(x + shift).
inline void translate(polynomial& f, const bigint& shift) {
  for (std::size_t done = 1; done < f.size(); ++done) {
    for (std::size_t j = f.size() - 1; j >= done; --j) f[j - 1] += f[j] * shift;
  }
}

/// A list that holds every root of the nonzero f in [0, bound), and at most deg f numbers in all.
///
/// Roots grow digit by digit in base p, as in Roth and Ruckenstein's method: a digit r is a root of
/// f modulo p, and the rest is a root of f(r + p x) without its factors p. Repeated roots do no
/// harm.
inline std::vector<natural> root_candidates(const polynomial& whole, const natural& bound) {
  constexpr limb p = 1021;
  const word_modulus prime(p);
  struct branch {
    polynomial f;
    natural low_digits;
  };
  std::vector<branch> live{{whole, 0}};
  for (natural place = 1; place < bound; place *= p) {
    std::vector<branch> next;
    for (auto& [f, low_digits] : live) {
      std::vector<limb> reduced(f.size());
      while (true) {
        std::transform(f.begin(), f.end(), reduced.begin(),
                       [](const bigint& c) { return c.mod(p).low(); });
        if (!trimmed(reduced).empty()) break;
        for (bigint& c : f) c = c / natural(p);
      }
      for (limb r = 0; r < p; ++r) {
        limb value = 0;
        for (std::size_t j = trimmed(reduced).size(); j-- != 0;)
          value = prime.add(prime.mul(value, r), reduced[j]);
        if (value != 0) continue;
        next.push_back({f, low_digits + place * r});
        translate(next.back().f, natural(r));
        natural scale = 1;
        for (bigint& c : next.back().f) c = c * std::exchange(scale, scale * p);
      }
    }
    live = std::move(next);
  }
  std::vector<natural> roots;
  for (const branch& b : live) {
    if (b.low_digits < bound) roots.push_back(b.low_digits);
  }
  return roots;
}

}  // namespace intcodes::detail

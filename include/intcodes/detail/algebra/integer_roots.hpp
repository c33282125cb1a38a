// The whole roots of a polynomial with integer coefficients.
#pragma once

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

/// Coefficients, the constant first.
using polynomial = std::vector<bigint>;

/// f(x) becomes f(x + shift), by repeated use of Horner's rule. O(deg^2).
inline void translate(polynomial& f, const bigint& shift) {
  for (std::size_t done = 1; done < f.size(); ++done) {
    for (std::size_t j = f.size() - 1; j >= done; --j) f[j - 1] += f[j] * shift;
  }
}

/// A list that holds every root of the polynomial in [0, bound), and for a bound above 1 no more
/// numbers than its degree. Some may be no roots, so the caller checks them. Needs a polynomial
/// other than 0. Repeated roots do no harm.
///
/// It finds the digits of the roots in a prime base p, the lowest first.
///
/// 1. Divide f by p until it is not 0 modulo p. That keeps its roots.
/// 2. The lowest digit of a root is a root r of f modulo p. Try all p values.
/// 3. The rest of that root is a root of f(r + p x), so go on with that polynomial.
///
/// After step 1, the new polynomial's degree modulo p is at most the multiplicity of r. So the
/// branches never outnumber the degree. This is the method of R. M. Roth and G. Ruckenstein, with
/// integers for polynomials: "Efficient decoding of Reed-Solomon codes beyond half the minimum
/// distance", IEEE Transactions on Information Theory 46 (2000).
inline std::vector<natural> root_candidates(const polynomial& whole, const natural& bound) {
  assert(std::any_of(whole.begin(), whole.end(), [](const bigint& c) { return !c.is_zero(); }));
  // A larger base has fewer digits, each of which costs long arithmetic, but more values to try.
  constexpr limb p = 1021;
  const word_modulus prime(p);
  struct branch {
    polynomial f;        // its roots are the rest of the digits
    natural low_digits;  // the number that the digits found so far make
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

// Vectors of fractions in runs with one denominator each, and their residues.
#pragma once

#include "workers_in_turn.hpp"

namespace test {

using fractions = std::vector<ic::fraction<>>;
using any_fractions = ic::unbounded<fractions>;

inline ic::fraction<> reduced(const Int& top, const Int& bottom) {
  const Int common = gcd(top, bottom);
  return {top / common, bottom / common};
}

/// Appends a run whose denominator and numerators have so many bits.
inline void add_run(fractions& to, generator& random, std::size_t length, std::size_t bits) {
  const Int bottom = (two_to(bits - 4) + random.bits(bits - 4)) * 6;
  for (std::size_t j = 0; j < length; ++j)
    to.push_back(reduced(random.bits(bits + 1) - two_to(bits), bottom));
}

inline word residues_at(const fractions& xs, u64 prime) {
  const ic::detail::word_modulus q(prime);
  word all;
  for (const auto& x : xs)
    all.push_back(q.mul(modulo(x.numerator, prime), q.inverse(modulo(x.denominator, prime))));
  return all;
}

inline ic::sparse_vector<u64> with_keys(const word& residues) {
  ic::sparse_vector<u64> all;
  for (std::size_t j = 0; j < residues.size(); ++j) all.emplace_back(j, residues[j]);
  return all;
}

}  // namespace test

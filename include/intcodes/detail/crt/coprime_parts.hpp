// Shrinks each of some moduli to a divisor, its part, so that the parts are pairwise coprime and
// their product is the least common multiple: (12, 18) become (4, 9). Each prime stays, with its
// whole power, in the first modulus that has the highest power of it. Nothing is factored.
//
// A few moduli are compared pair by pair. For more:
// 1. Set aside, of each modulus, the primes that no other has. Of random moduli, little is left.
// 2. Find the parts within each half of the list. Let those of the first half have the product A.
// 3. A part b of the second half keeps the primes of which it has a higher power than A has. They
//    are those of b / gcd(b, A).
// 4. Each part of the first half loses the primes that the second half has kept.
// A gcd with a long product needs only its remainder, and a product tree gives those all at once.
#pragma once

#include <span>
#include <vector>

#include <intcodes/detail/numbers/number_theory.hpp>
#include <intcodes/detail/numbers/product_tree.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// x without any of the primes that divide y. Squaring makes a high power take few rounds.
inline natural without_primes_of(natural x, const natural& y) {
  for (natural common = gcd(y, x); common != 1; common = gcd(common * common, x)) x = x / common;
  return x;
}

/// x with only those of its primes of which it has a higher power than y has.
inline natural powers_above(const natural& x, const natural& y) {
  const natural common = gcd(y, x);
  return common == 1 ? x : x / without_primes_of(x, x / common);
}

/// Up to so many moduli, gcds of all pairs are quicker than product trees.
inline constexpr std::size_t most_moduli_in_pairs = 8;

/// Steps 2 to 4.
inline void shrink_by_halves(std::span<natural> parts) {
  if (parts.size() <= most_moduli_in_pairs) {
    for (std::size_t j = 1; j < parts.size(); ++j) {
      for (natural& earlier : parts.first(j)) {
        if (gcd(earlier, parts[j]) == 1) continue;
        parts[j] = powers_above(parts[j], earlier);
        earlier = without_primes_of(earlier, parts[j]);
      }
    }
    return;
  }
  const std::span<natural> first = parts.first(parts.size() / 2);
  const std::span<natural> second = parts.subspan(first.size());
  shrink_by_halves(first);
  shrink_by_halves(second);
  const product_tree first_tree(first, 0);
  product_tree(second, 0).remainders(first_tree.product(),
                                     [&](std::size_t i, std::size_t, const natural& rest) {
                                       second[i] = powers_above(second[i], rest);
                                     });
  const natural kept =
      product_of(0, second.size(), [&](std::size_t i) { return second[i].view(); });
  first_tree.remainders(kept, [&](std::size_t i, std::size_t, const natural& rest) {
    first[i] = without_primes_of(first[i], rest);
  });
}

/// Replaces each modulus by its part, which may be 1. Needs each to be at least 2. For n moduli of
/// a word it takes O(M(n) log^2 n) time, where M(n) is the cost of a product of n limbs.
inline void shrink_to_coprime_parts(std::span<natural> moduli) {
  if (moduli.size() <= most_moduli_in_pairs) return shrink_by_halves(moduli);
  // Modulo one modulus, the sum of all cofactors is the product of the other moduli.
  std::vector<natural> own(moduli.size());
  const product_tree tree(moduli, 0);
  tree.remainders(tree.cofactor_sum([](std::size_t) { return natural(1); }),
                  [&](std::size_t i, std::size_t, const natural& others) {
                    own[i] = without_primes_of(moduli[i], others);
                    moduli[i] = moduli[i] / own[i];
                  });
  shrink_by_halves(moduli);
  for (std::size_t i = 0; i < moduli.size(); ++i) moduli[i] *= own[i];
}

INTCODES_END_COLD
}  // namespace intcodes::detail

// What concatenation offers the designer.
//
// Each symbol of an outer CR code is encoded by an inner CR code, into a block. The locality is the
// inner code's, and the distance is the product of the two. All blocks use the same few primes,
// which pays when the symbols are so small that there are few primes to be had.
#pragma once

#include <algorithm>
#include <optional>

#include <intcodes/detail/families/concatenated/entry.hpp>
#include <intcodes/detail/families/cr/proposal.hpp>
#include <intcodes/detail/families/residue/entry.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The concatenation of `inner` with an outer code of that Hamming distance. The outer moduli are
/// the largest coprime numbers that the inner code can hold: `blocks` of them, or as many as there
/// are. Nothing if those are fewer than the distance.
inline std::optional<code_handle> concatenate(const code_handle& inner, std::size_t blocks,
                                              std::size_t distance) {
  alphabet moduli;
  natural taken = 1;
  for (natural q = inner->size(); moduli.size() < blocks && q != 1; q -= 1) {
    if (gcd(taken % q, q) != 1) continue;
    moduli.push_back(q);
    taken *= q;
  }
  if (moduli.size() < distance) return std::nullopt;
  const code_handle outer = make_proper_range_code(
      make_basis(moduli), moduli.weight(position_range(distance - 1, moduli.size())));
  return make_concatenated(outer, inner, {});
}

/// One proposal for each inner code, of some length and with k symbols of payload.
inline proposals propose_concatenated(design_goal& goal, std::size_t n) {
  // The inner codes are quadratically many. Where there are more primes, other families do better.
  constexpr std::size_t max_inner_length = 256;
  const std::size_t longest = std::min({n / 2, goal.primes.size(), max_inner_length});
  proposals all;
  for (std::size_t length = 2; length <= longest; ++length) {
    for (std::size_t k = 1; k <= goal.r && k < length; ++k) {
      const proposal inner = propose_cr_on(goal, 0, length, k);
      // Fewer than 2 K / log2 K numbers up to K are pairwise coprime. From 30 bits on, that is far
      // more than any length.
      const double inner_bits = std::min(inner.payload, 30.0);
      const double coprime = 2 * std::exp2(inner_bits) / inner_bits;
      const std::size_t blocks = std::min(n / length, static_cast<std::size_t>(coprime));
      const std::size_t distance = ceil_div(goal.d, length + 1 - k);
      if (distance > blocks) continue;
      all.push_back({inner.payload * static_cast<double>(blocks + 1 - distance), [=, &goal] {
                       return goal.once(code_family::concatenated, {length, k, blocks}, [&] {
                         return concatenate(propose_cr_on(goal, 0, length, k).build().value(),
                                            blocks, distance);
                       });
                     }});
    }
  }
  return all;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

// What concatenation offers the designer.
#pragma once

#include <cmath>
#include <optional>

#include <intcodes/detail/families/concatenated/entry.hpp>
#include <intcodes/detail/families/cr/proposal.hpp>
#include <intcodes/detail/families/residue/entry.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

inline std::optional<code_handle> concatenate(const code_handle& inner, std::size_t blocks,
                                              std::size_t k) {
  alphabet moduli;
  natural taken = 1;
  for (natural q = inner->size(); moduli.size() < blocks; q -= 1) {
    if (q == 1) return std::nullopt;
    if (gcd(taken % q, q) != 1) continue;
    moduli.push_back(q);
    taken *= q;
  }
  const code_handle outer =
      make_range_code(make_basis(moduli), moduli.weight(position_range(blocks - k, blocks)));
  return make_concatenated(outer, inner, {});
}

// The outer moduli are the largest coprime numbers that the inner code can hold.
inline proposal propose_concatenated(const design_goal& goal, std::size_t n) {
  proposal best;
  for (std::size_t length = 2; length < n && length <= goal.primes.size(); ++length) {
    for (std::size_t k = 1; n % length == 0 && k <= goal.r && k < length; ++k) {
      const std::size_t blocks = n / length;
      const std::size_t outer_distance = ceil_div(goal.d, length + 1 - k);
      const proposal inner = propose_cr_on(goal, 0, length, k);
      // There are about K / log K coprime numbers below K.
      if (outer_distance > blocks ||
          inner.payload - std::log2(inner.payload + 1) < std::log2(blocks))
        continue;
      best.consider({inner.payload * static_cast<double>(blocks + 1 - outer_distance), [=] {
                       return concatenate(*inner.build(), blocks, blocks + 1 - outer_distance);
                     }});
    }
  }
  return best;
}

}  // namespace intcodes::detail

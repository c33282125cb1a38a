// What concatenation offers the designer.
#pragma once

#include <algorithm>
#include <optional>

#include <intcodes/detail/families/concatenated/entry.hpp>
#include <intcodes/detail/families/cr/proposal.hpp>
#include <intcodes/detail/families/residue/entry.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

/// The outer moduli are the largest coprime numbers that the inner code can hold: `blocks` of them,
/// or as many as there are.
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

inline proposals propose_concatenated(design_goal& goal, std::size_t n) {
  proposals all;
  for (std::size_t length = 2;
       2 * length <= n && length <= std::min<std::size_t>(goal.primes.size(), 256); ++length) {
    for (std::size_t k = 1; k <= goal.r && k < length; ++k) {
      const proposal inner = propose_cr_on(goal, 0, length, k);
      // There are fewer than 2 K / log2 K coprime numbers up to K.
      const double coprime =
          2 * std::exp2(std::min(inner.payload, 30.0)) / std::min(inner.payload, 30.0);
      const std::size_t blocks = std::min(n / length, static_cast<std::size_t>(coprime));
      const std::size_t distance = ceil_div(goal.d, length + 1 - k);
      if (distance > blocks) continue;
      all.push_back({inner.payload * static_cast<double>(blocks + 1 - distance), [=, &goal] {
                       return goal.once({0, length, k, blocks}, [&] {
                         return concatenate(*propose_cr_on(goal, 0, length, k).build(), blocks,
                                            distance);
                       });
                     }});
    }
  }
  return all;
}

}  // namespace intcodes::detail

// What products offer the designer.
#pragma once

#include <vector>

#include <intcodes/detail/families/local_parity/proposal.hpp>
#include <intcodes/detail/families/product/entry.hpp>

namespace intcodes::detail {

// Blocks of two lengths. They reuse their moduli, which pays when symbols are small.
inline proposal propose_product(const design_goal& goal, std::size_t n) {
  const auto block = [&goal](std::size_t length) {
    proposal best = propose_cr(goal, length);
    best.consider(propose_local_parity(goal, length));
    return best;
  };
  proposal best;
  for (std::size_t length = goal.d; 2 * length <= n; length += 1 + length / 32) {
    const std::size_t count = n / length;
    const std::size_t longer = n % count;
    const proposal small = block(n / count);
    const proposal large = longer == 0 ? small : block(n / count + 1);
    if (!small.build || !large.build) continue;
    best.consider({small.payload * static_cast<double>(count - longer) +
                       large.payload * static_cast<double>(longer),
                   [=] {
                     std::vector<code_handle> factors(longer, *large.build());
                     factors.resize(count, *small.build());
                     return make_product(factors);
                   }});
  }
  return best;
}

}  // namespace intcodes::detail

// What a CR code offers the designer.
#pragma once

#include <algorithm>

#include <intcodes/detail/code/proposal.hpp>
#include <intcodes/detail/families/cr/entry.hpp>

namespace intcodes::detail {

/// The CR code on the primes [first, last), counted from the largest, with k symbols of payload.
inline proposal propose_cr_on(const design_goal& goal, std::size_t first, std::size_t last,
                              std::size_t k) {
  if (last > goal.primes.size()) return {};
  return {goal.logs[last] - goal.logs[last - k], [=, &goal] {
            const alphabet moduli = goal.ascending_primes(first, last);
            return cr_handle(make_cr_codec(moduli, moduli.weight(position_range(0, k))));
          }};
}

/// The longest is not always the best, since it takes smaller primes.
inline proposal best_cr(const design_goal& goal, std::size_t n) {
  proposal best;
  for (std::size_t k = std::min(goal.r, n + 1 - goal.d); k != 0; --k) {
    if (n <= goal.primes.size() && !best.build) best = propose_cr_on(goal, 0, n, k);
    const std::size_t length = k + goal.d - 1;
    if (length <= goal.primes.size() &&
        goal.logs[length] - goal.logs[length - k] > best.payload + proposal::tie_bits)
      best = propose_cr_on(goal, 0, length, k);
  }
  return best;
}

inline proposals propose_cr(design_goal& goal, std::size_t n) { return {best_cr(goal, n)}; }

}  // namespace intcodes::detail

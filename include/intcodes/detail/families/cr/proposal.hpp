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

inline proposal propose_cr(const design_goal& goal, std::size_t n) {
  return propose_cr_on(goal, 0, n, std::min(goal.r, n + 1 - goal.d));
}

}  // namespace intcodes::detail

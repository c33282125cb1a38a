// What a CR code offers the designer.
//
// If its size is the product of its k smallest moduli, then any k symbols give the message. So at
// length n it has the locality k and the Hamming distance n - k + 1.
#pragma once

#include <algorithm>

#include <intcodes/detail/code/proposal.hpp>
#include <intcodes/detail/families/cr/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The CR code on goal.primes[first], ..., goal.primes[last - 1], with k symbols of payload. No
/// code if there are too few primes.
inline proposal propose_cr_on(const design_goal& goal, std::size_t first, std::size_t last,
                              std::size_t k) {
  if (last > goal.primes.size()) return {};
  return {goal.bits_of_primes(last - k, last), [=, &goal] {
            const alphabet moduli = goal.ascending_primes(first, last);
            return cr_handle(make_cr_codec(moduli, moduli.weight(position_range(0, k))));
          }};
}

/// The largest CR code of length n or less. A longer code takes smaller primes, so for each k the
/// shortest with the distance is tried. The code of the full length wins a tie.
inline proposal best_cr(const design_goal& goal, std::size_t n) {
  const std::size_t most = std::min(goal.r, n + 1 - goal.d);
  proposal best = propose_cr_on(goal, 0, n, most);
  for (std::size_t k = most; k != 0; --k) {
    const std::size_t length = k + goal.d - 1;
    if (length <= goal.primes.size() &&
        goal.bits_of_primes(length - k, length) > best.payload + proposal::tie_bits)
      best = propose_cr_on(goal, 0, length, k);
  }
  return best;
}

inline proposals propose_cr(design_goal& goal, std::size_t n) { return {best_cr(goal, n)}; }

INTCODES_END_COLD
}  // namespace intcodes::detail

// What local parities offer the designer.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/families/cr/proposal.hpp>
#include <intcodes/detail/families/local_parity/entry.hpp>

namespace intcodes::detail {

// Every group takes its parities from the same few largest primes.
inline proposal propose_local_parity(const design_goal& goal, std::size_t n) {
  proposal best;
  for (std::size_t p = 1; p < goal.d; ++p) {
    for (std::size_t g = 1; g * (p + 1) <= n; ++g) {
      const std::size_t members = std::min(n - g * p, g * goal.r);
      const std::size_t base_distance =
          std::min(goal.d, ceil_div(members, g) * (ceil_div(goal.d, p + 1) - 1) + 1);
      const std::size_t most = ceil_div(n - members, g);
      if (base_distance > members) continue;
      const proposal base = propose_cr_on(goal, most, most + members, members + 1 - base_distance);
      if (base.payload <= best.payload) continue;
      best.consider({base.payload, [=, &goal] {
                       std::vector<parity_layout> layout;
                       for (std::size_t k = 0; k < g; ++k) {
                         layout.push_back(
                             {even_share(members, g, k),
                              goal.ascending_primes(0, even_share(n - members, g, k))});
                       }
                       return make_local_parity(*base.build(), layout);
                     }});
    }
  }
  return best;
}

}  // namespace intcodes::detail

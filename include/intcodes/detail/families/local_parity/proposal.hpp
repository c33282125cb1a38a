// What local parities offer the designer.
//
// The positions of a CR code, the "members", are cut into groups of at most r. Each group gets p
// parities: its members' value modulo p further primes. So a group repairs its own losses, and two
// words that differ in a group do so in at least p + 1 of its positions.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/families/cr/proposal.hpp>
#include <intcodes/detail/families/local_parity/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// `members` positions of a CR code with k symbols of payload, in groups that share `parities`.
struct parity_shape {
  std::size_t groups = 0;
  std::size_t members = 0;
  std::size_t parities = 0;
  std::size_t k = 0;

  /// The index in goal.primes of the largest member. A parity must be no smaller than the members
  /// of its group, so all groups take their parities from the primes before that.
  [[nodiscard]] std::size_t first_member() const { return ceil_div(parities, groups); }

  /// In bits; 0 if there are too few primes.
  [[nodiscard]] double payload(const design_goal& goal) const {
    const std::size_t last = first_member() + members;
    return last > goal.primes.size() ? 0 : goal.bits_of_primes(last - k, last);
  }

  [[nodiscard]] code_handle build(const design_goal& goal) const {
    std::vector<parity_layout> layout;
    for (std::size_t g = 0; g < groups; ++g)
      layout.push_back({even_share(members, groups, g),
                        goal.ascending_primes(0, even_share(parities, groups, g))});
    return make_local_parity(
        propose_cr_on(goal, first_member(), first_member() + members, k).build().value(), layout);
  }
};

/// The largest such code of length n or less, among all numbers p of parities in a group, g of
/// groups and `run` of members in a group.
inline proposal best_local_parity(const design_goal& goal, std::size_t n) {
  parity_shape best;
  double most = 0;
  for (std::size_t p = 1; p < goal.d && p < goal.primes.size(); ++p) {
    // Two words are d apart once they differ in more than `few` groups. A larger p with the same
    // `few` would only waste positions.
    const std::size_t few = ceil_div(goal.d, p + 1) - 1;
    if (p > 1 && few + 1 == ceil_div(goal.d, p)) continue;
    for (std::size_t g = 1; g * (p + 1) <= n; ++g) {
      // The positions, and the primes, that are left for members.
      const std::size_t room = std::min(n - g * p, goal.primes.size() - p);
      for (std::size_t run = 1; run <= goal.r && g <= room && g * (run - 1) < room; ++run) {
        const std::size_t members = std::min(room, g * run);
        // The distance that the CR code needs: d itself, or more members than `few` groups have.
        const std::size_t distance = std::min(goal.d, run * few + 1);
        if (distance > members) continue;
        const parity_shape next{g, members, g * p, members + 1 - distance};
        if (next.payload(goal) <= most + proposal::tie_bits) continue;
        best = next;
        most = next.payload(goal);
      }
    }
  }
  if (most == 0) return {};
  // Positions that are left over become parities too, if that costs nothing.
  if (const parity_shape full{best.groups, best.members, n - best.members, best.k};
      full.payload(goal) >= most - proposal::tie_bits)
    best = full;
  return {most, [best, &goal] { return best.build(goal); }};
}

inline proposals propose_local_parity(design_goal& goal, std::size_t n) {
  return {best_local_parity(goal, n)};
}

INTCODES_END_COLD
}  // namespace intcodes::detail

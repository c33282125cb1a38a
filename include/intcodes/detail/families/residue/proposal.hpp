// What repetition offers the designer: one symbol, copied n times. It has the locality 1 and the
// distance n, so it meets every request that is within the designer's limits.
#pragma once

#include <vector>

#include <intcodes/detail/code/proposal.hpp>
#include <intcodes/detail/families/residue/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline proposals propose_repetition(design_goal& goal, std::size_t n) {
  const limb q = low_mask(goal.bits);
  return {{log2_estimate(natural(q)), [=] {
             return make_proper_range_code(make_basis(alphabet(std::vector<limb>(n, q))), q);
           }}};
}

INTCODES_END_COLD
}  // namespace intcodes::detail

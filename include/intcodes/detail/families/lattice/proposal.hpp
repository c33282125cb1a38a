// What lattice codes offer the designer.
#pragma once

#include <algorithm>
#include <optional>

#include <intcodes/detail/code/proposal.hpp>
#include <intcodes/detail/families/lattice/free_moduli.hpp>

namespace intcodes::detail {

// A smaller r is worth a search only if its classical optimum beats what a larger one gave.
inline proposal propose_tamo_barg(const design_goal& goal, std::size_t n) {
  const auto optimum = [n, &goal](std::size_t r) {
    const bool fits = r <= goal.r && n % (r + 1) == 0;
    return fits
               ? static_cast<double>((n + 2 - goal.d - ceil_div(n + 2 - goal.d, r + 1)) * goal.bits)
               : 0;
  };
  return {std::max({optimum(5), optimum(3), optimum(2), optimum(1)}), [=, &goal] {
            std::optional<code_handle> best;
            for (const std::size_t r : positions{5, 3, 2, 1}) {
              if (optimum(r) <= (best ? log2_estimate((*best)->size()) : 0)) continue;
              const auto made = design_tamo_barg(n, r, goal.d, goal.bits);
              if (made && (!best || (*made)->size() > (*best)->size())) best = made;
            }
            return best;
          }};
}

}  // namespace intcodes::detail

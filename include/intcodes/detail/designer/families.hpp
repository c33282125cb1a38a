// The families of codes that the designer tries, and the choice of the best among their proposals.
// A proposal is a recipe for a code, with a payload in bits that the code will not exceed.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/families/concatenated/proposal.hpp>
#include <intcodes/detail/families/cr/proposal.hpp>
#include <intcodes/detail/families/lattice/proposal.hpp>
#include <intcodes/detail/families/local_parity/proposal.hpp>
#include <intcodes/detail/families/product/proposal.hpp>
#include <intcodes/detail/families/residue/proposal.hpp>
#include <intcodes/types/design_request.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct family_entry {
  code_family family;
  proposals (*propose)(design_goal&, std::size_t length);
};

/// Among equal proposals the earlier wins, so the families with faster codecs come first. The
/// designer's Tamo-Barg codes are lattice codes, on moduli that it is free to choose.
inline constexpr std::array designer_families{
    family_entry{code_family::cr, propose_cr},
    family_entry{code_family::local_parity, propose_local_parity},
    family_entry{code_family::tamo_barg, propose_free_moduli},
    family_entry{code_family::partial_fraction, propose_partial_fractions},
    family_entry{code_family::product, propose_product},
    family_entry{code_family::concatenated, propose_concatenated},
    family_entry{code_family::repetition, propose_repetition},
};

struct chosen_design {
  code_handle code;
  code_family family;
};

/// No code that keeps the same guarantees on these moduli is larger than `bound`.
inline finished_design finished(const chosen_design& chosen, const real_bound& bound) {
  const double payload = log2_estimate(chosen.code->size());
  // Where the code meets the bound, rounding must not put it above.
  const bool is_largest = chosen.code->size() == bound.floor;
  return {chosen.code, chosen.family, payload, is_largest ? payload : std::max(payload, bound.log2),
          is_largest};
}

/// The indices of the proposals, by falling payload. Those that tie keep their order.
inline positions by_payload(const proposals& offers) {
  positions order = ordered(position_range(0, offers.size()), [&](std::size_t i, std::size_t j) {
    return offers[j].payload <=> offers[i].payload;
  });
  for (auto first = order.begin(), last = first; first != order.end(); first = last) {
    const double least = offers[*first].payload - proposal::tie_bits;
    while (last != order.end() && offers[*last].payload >= least) ++last;
    std::sort(first, last);
  }
  return order;
}

/// The largest code of length n or less that any family, or `only` that one, proposes. Nothing if
/// none holds more than `least` bits. It builds the most promising proposals first, and skips those
/// that cannot beat the best code in hand. Needs n >= goal.d.
inline std::optional<chosen_design> best_within(design_goal& goal, std::size_t n,
                                                std::optional<code_family> only, double least = 0) {
  assert(n >= goal.d);
  goal.find_primes(n);
  proposals offers;
  std::vector<code_family> families;  // of each offer
  for (const auto& [family, propose] : designer_families) {
    if (only && family != *only) continue;
    for (proposal& offer : propose(goal, n)) {
      if (!offer.build || offer.payload <= least) continue;
      offers.push_back(std::move(offer));
      families.push_back(family);
    }
  }
  std::optional<chosen_design> best;
  double to_beat = least + proposal::tie_bits;
  for (const std::size_t k : by_payload(offers)) {
    if (offers[k].payload <= to_beat) continue;
    const std::optional<code_handle> made = offers[k].build();
    if (!made || log2_estimate((*made)->size()) <= to_beat) continue;
    best = {*made, families[k]};
    to_beat = log2_estimate((*made)->size()) + proposal::tie_bits;
  }
  return best;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

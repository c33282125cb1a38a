// Lattice codes, and partial-fraction codes on given groups.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

struct lattice_facts {
  std::vector<alphabet> groups;
  bigint_matrix basis;
  std::vector<natural> limits;
  natural multiplier;
};

INTCODES_ENTRY code_handle make_lattice(const lattice_facts& given);

/// Needs a lattice code.
INTCODES_ENTRY lattice_facts facts_of_lattice(const codec& code);

/// Keeps both distances.
INTCODES_ENTRY result<code_handle> make_partial_fractions(const std::vector<alphabet>& groups,
                                                          std::size_t hamming,
                                                          const natural& weighted);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/lattice/entry.ipp>
#endif

// The entry points of lattice_tamo_barg_code: codes in which each group of moduli stores a linear
// form in the digits of the message. Partial-fraction codes are of this type.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

/// What defines such a code: the arguments of its public constructor.
struct lattice_facts {
  std::vector<alphabet> groups;
  bigint_matrix basis;          // a row for each digit, and a column for each group
  std::vector<natural> limits;  // each digit is below its limit
  natural multiplier;           // it turns every word into one of a CR code
};

/// Checks the facts, and throws if they define no code.
INTCODES_ENTRY code_handle make_lattice(const lattice_facts& given);

struct group_moduli;

/// The same on groups whose tables are made.
INTCODES_ENTRY code_handle make_lattice_code(const group_moduli& frame, const bigint_matrix& forms,
                                             const std::vector<natural>& limits,
                                             const natural& multiplier);

/// Needs a lattice code.
INTCODES_ENTRY lattice_facts facts_of_lattice(const codec& code);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(LOCAL_CODES)
#include <cassert>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/grouped/linear_structure.hpp>
#include <intcodes/detail/families/lattice/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY code_handle make_lattice(const lattice_facts& given) {
  return make_lattice_code(group_moduli(given.groups), given.basis, given.limits, given.multiplier);
}

INTCODES_ENTRY code_handle make_lattice_code(const group_moduli& frame, const bigint_matrix& forms,
                                             const std::vector<natural>& limits,
                                             const natural& multiplier) {
  return make_code<lattice_codec, lattice_tiles, linear_group_structure>(frame, forms, limits,
                                                                         multiplier);
}

INTCODES_ENTRY lattice_facts facts_of_lattice(const codec& code) {
  assert(as<lattice_codec>(code) != nullptr);
  const lattice_codec& own = *as<lattice_codec>(code);
  return {own.group_alphabets(), own.forms(), own.limits(), own.multiplier()};
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif

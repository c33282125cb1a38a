// The entry points that cut a smaller code out of another, by leaving out positions or words.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Symbol i is scale * c_i + shift modulo q_i, where c is the word of the base. Refuses a scale
/// that shares a factor with a modulus.
INTCODES_ENTRY code_handle make_affine(const code_handle& base, const natural& scale,
                                       const natural& shift);

/// Puts in constant symbols, on the moduli `added`, so that they stand at the sorted positions `at`
/// of the new code. `symbols` holds their limbs, end to end.
INTCODES_ENTRY code_handle make_padded(const code_handle& base, const positions& at,
                                       const alphabet& added, const limb* symbols);

/// Leaves out the sorted positions `dropped`. Words that become equal count once.
INTCODES_ENTRY code_handle punctured(const code_handle& code, const positions& dropped);

/// Keeps the words that have `given`, end to end, at the positions `at`, which are in range
/// and in any order. With `remove`, it leaves out those positions too. Refuses an empty result.
INTCODES_ENTRY code_handle shortened_at(const code_handle& code, const positions& at,
                                        std::vector<limb> given, bool remove);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(PLAIN_CODES)
#include <intcodes/detail/families/derived/entry.ipp>
#endif

// Syndromes of CR codes.
#pragma once

#include <vector>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/checked.hpp>

namespace intcodes::detail {

INTCODES_ENTRY natural syndrome_of(const codec& code, const limb* word);

/// The error word that has this syndrome.
INTCODES_ENTRY result<decoded<std::vector<limb>>> error_for_syndrome(const codec& code,
                                                                     const bigint& value);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/cr/syndrome.ipp>
#endif

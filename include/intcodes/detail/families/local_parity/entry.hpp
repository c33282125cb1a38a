// Codes with local parities.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/families/local_parity/layout.hpp>

namespace intcodes::detail {

INTCODES_ENTRY code_handle make_local_parity(const code_handle& base,
                                             std::vector<parity_layout> layout);

/// Even groups, each with the smallest odd parity moduli that will do.
INTCODES_ENTRY std::vector<parity_layout> default_parities(const alphabet& moduli,
                                                           std::size_t group_size,
                                                           std::size_t local_distance);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/local_parity/entry.ipp>
#endif

// Bounds on the distance and the size of a code.
#pragma once

#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// The lightest set that weighs more than N / K.
INTCODES_ENTRY weighed_set find_singleton(const alphabet& moduli, const natural& size,
                                          const search_options& options);

INTCODES_ENTRY real_bound bound_distance(const alphabet& moduli, const natural& size,
                                         const log_ratio& r, const search_options& options);

/// The same at the code's own locality.
INTCODES_ENTRY real_bound bound_distance(const code_handle& code, const search_options& options);

INTCODES_ENTRY real_bound bound_size(const alphabet& moduli, const natural& distance,
                                     const log_ratio& r, const search_options& options);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/search/bounds.ipp>
#endif

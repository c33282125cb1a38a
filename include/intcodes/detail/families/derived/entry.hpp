// Puncturing and shortening.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

INTCODES_ENTRY code_handle punctured(const code_handle& code, const positions& dropped);

/// Keeps the words that have `given`, end to end, at the positions `at`, in any order.
INTCODES_ENTRY code_handle shortened_at(const code_handle& code, const positions& at,
                                        std::vector<limb> given, bool remove);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/derived/entry.ipp>
#endif

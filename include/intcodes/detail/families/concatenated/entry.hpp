// Concatenated codes.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

INTCODES_ENTRY code_handle make_concatenated(const code_handle& outer, const code_handle& inner,
                                             std::vector<natural> map);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/concatenated/entry.ipp>
#endif

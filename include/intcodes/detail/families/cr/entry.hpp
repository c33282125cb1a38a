// Chinese remainder codes.
#pragma once

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>

namespace intcodes::detail {

/// Refuses moduli that share a factor.
INTCODES_ENTRY shared_codec make_cr_codec(alphabet moduli, natural size);

INTCODES_ENTRY code_handle cr_handle(shared_codec code);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/cr/entry.ipp>
#endif

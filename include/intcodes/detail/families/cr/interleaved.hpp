// Many words that are wrong at the same positions, after Li, Sidorenko and Nielsen.
#pragma once

#include <intcodes/detail/code/message_shift.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/families/cr/reducer.hpp>

namespace intcodes::detail {

/// Returns every position at which some word was wrong.
INTCODES_ENTRY result<positions> decode_interleaved(const codec& code, const message_shift& shift,
                                                    const symbol_source& in, const number_sink& out,
                                                    const positions& erased,
                                                    lattice_reducer reduce);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/cr/interleaved.ipp>
#endif

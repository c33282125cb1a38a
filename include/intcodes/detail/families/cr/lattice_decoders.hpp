// The entry points of the decoders of a Chinese remainder code that need lattice reduction:
// interleaved words and lists. The engine links no library, so the face lends it fplll's. Each
// refuses a codec that is no CR code.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/code/message_shift.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>
#include <intcodes/types/list_options.hpp>

namespace intcodes::detail {

/// LLL-reduces the rows of a matrix.
using lattice_reducer = void (*)(bigint_matrix&);

/// Decodes a batch whose words are wrong at the same positions. Returns every position at which
/// some word was wrong.
INTCODES_ENTRY result<positions> decode_interleaved(const codec& code, const message_shift& shift,
                                                    const symbol_source& in, const number_sink& out,
                                                    const positions& erased,
                                                    lattice_reducer reduce);

/// All messages whose errors cost at most `limit`, by weight or by count; the cheapest first.
INTCODES_ENTRY result<std::vector<decoding>> list_messages(const codec& code, const limb* word,
                                                           measure by, const natural& limit,
                                                           const list_options& options,
                                                           lattice_reducer reduce);

/// The largest limit by count that list_messages accepts; nothing if it accepts none.
INTCODES_ENTRY std::optional<std::size_t> reach_of_lists(const codec& code,
                                                         const list_options& options);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ANALYSIS)
#include <intcodes/detail/families/cr/interleaved.ipp>
#include <intcodes/detail/families/cr/list.ipp>
#endif

// Entry points that encode and decode many words at once.
//
// The sources and sinks are the caller's arrays, with their integer types hidden. A batch is cut
// into tiles of 32 words, and stretches of tiles are spread over threads.
#pragma once

#include <intcodes/detail/code/message_shift.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/types/threads.hpp>

namespace intcodes::detail {

/// Refuses a message outside [0, K), and names the first.
INTCODES_ENTRY void encode_batch(const tile_codec& tiles, const number_source& messages,
                                 const symbol_sink& out, threads limit);

/// Turns the word of a signed message m into the codec's word of m + bound, in place.
INTCODES_ENTRY void shift_word(const alphabet& moduli, const message_shift& shift, limb* word);

/// Gives each word what codec::decode would, and overwrites `report`. A word that fails gets the
/// message 0. `erased` is the caller's list, which is checked here. Pass `{}` for `shift` unless
/// the messages are signed.
INTCODES_ENTRY void decode_batch(const tile_codec& tiles, const message_shift& shift,
                                 const symbol_source& in, const number_sink& out,
                                 const positions& erased, decode_mode mode, threads limit,
                                 batch_report& report);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ANALYSIS)
#include <intcodes/detail/code/batch.ipp>
#endif

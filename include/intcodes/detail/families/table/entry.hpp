// The entry points that build codes which are decoded by a table of all their words: lists of
// words, and the user's own types.
#pragma once

#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/families/table/encoder.hpp>

namespace intcodes::detail {

/// A list of `words`, which lie end to end. Refuses an empty list, and a word that comes twice. If
/// they are the residues of some integers, `integers` may hold those, end to end and equally long;
/// they serve only to write the description.
INTCODES_ENTRY code_handle make_explicit(const alphabet& moduli, std::vector<limb> words,
                                         std::vector<limb> integers = std::vector<limb>{});

/// A code of which only the encoder is known. Its table is made when it is first needed.
INTCODES_ENTRY code_handle make_user_code(alphabet moduli, natural size, encoder encode);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(PLAIN_CODES)
#include <memory>
#include <utility>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/table/explicit_codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY code_handle make_explicit(const alphabet& moduli, std::vector<limb> words,
                                         std::vector<limb> integers) {
  return make_code<explicit_codec, tile_codec, table_structure>(moduli, std::move(words),
                                                                std::move(integers));
}

INTCODES_ENTRY code_handle make_user_code(alphabet moduli, natural size, encoder encode) {
  return make_code<user_codec, tile_codec, table_structure>(std::move(moduli), std::move(size),
                                                            std::move(encode));
}

INTCODES_END_COLD
}  // namespace intcodes::detail
#endif

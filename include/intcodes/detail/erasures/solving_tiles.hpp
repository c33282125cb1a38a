// The base of the batches of codes that have a complete erasure decoder. Its readers only guess the
// messages, and check them by encoding them again.
#pragma once

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/erasures/decoder.hpp>
#include <intcodes/detail/erasures/tile_solver.hpp>
#include <intcodes/detail/kernels/columns.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class solving_tiles : public tile_codec {
 public:
  using tile_codec::tile_codec;

 protected:
  /// Checks a tile of decoded messages by encoding them again, so that a fast reader needs no
  /// checks of its own. Returns the columns that are in `bad` already, that hold no message, or
  /// whose codeword differs from `words` in one of the rows `kept`. The codewords go to `filled`,
  /// if that is not null.
  column_mask verify_tile(const_rows words, const positions& kept, rows messages, rows filled,
                          column_mask bad, std::size_t count) const {
    bad |= columns_at_least(messages, message_limb_count(), count, code().size());
    clear_columns(messages, message_limb_count(), bad);
    tile spare(filled.data != nullptr ? 0 : moduli().limb_count());
    const rows sent = filled.data != nullptr ? filled : spare.all();
    encode(messages, sent, count);
    for (const std::size_t j : kept)
      bad |= columns_that_differ(words.from(j), sent.from(j), 1, count);
    return bad;
  }

  /// Guesses the messages of a full tile together, and checks them. The rare word for which the
  /// guess is wrong is decoded alone.
  [[nodiscard]] tile_reader searching_reader(const erasure_decoder& erasures,
                                             const positions& erased) const {
    const auto pattern = erasures.recovered(erased);
    const auto* ready = pattern ? pattern->decoding_tables(erasure_decoder::full_search) : nullptr;
    if (ready == nullptr || !tile_solver::suits(*pattern)) return {};
    return [this, pattern, solver = share<const tile_solver>(*pattern, *ready), erased,
            kept = moduli().rows_of(moduli().all_but(erased))](const_rows words, rows messages,
                                                               rows filled, std::size_t count) {
      const bool fills = filled.data != nullptr;
      if (count < tile_width) return read_columns(erased, fills, words, messages, filled, count);
      solver->solve(words, messages);
      column_mask bad = 0;
      for_each_column(verify_tile(words, kept, messages, filled, 0, count), [&](std::size_t c) {
        const rows own = fills ? rows{filled.data + c, filled.stride} : filled;
        const column_mask failed = read_columns(erased, fills, {words.data + c, words.stride},
                                                {messages.data + c, messages.stride}, own, 1);
        bad |= failed << c;
      });
      return bad;
    };
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// The base of the batches of codes whose words are made of local groups. It chooses between the
// family's own reader and the complete erasure decoder, and checks what either has found.
#pragma once

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/erasures/tile_solver.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/kernels/columns.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class grouped_tiles : public tile_codec {
 public:
  using tile_codec::tile_codec;

  [[nodiscard]] tile_reader reader(const positions& erased, const positions& wanted) const final {
    if (grouped().recovers_directly(erased)) return direct_reader(erased, wanted);
    return grouped().too_light(erased) ? tile_reader() : searching_reader(erased);
  }

 protected:
  [[nodiscard]] const grouped_codec& grouped() const { return code<grouped_codec>(); }
  [[nodiscard]] const block_layout& groups() const { return grouped().groups(); }
  [[nodiscard]] std::size_t row(std::size_t g) const { return grouped().row(g); }

  /// As reader, for erasures that recovers_directly accepts.
  [[nodiscard]] virtual tile_reader direct_reader(const positions& /*erased*/,
                                                  const positions& /*wanted*/) const {
    return {};
  }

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

 private:
  /// Guesses the messages of a full tile together, and checks them. The rare word for which the
  /// guess is wrong is decoded alone.
  [[nodiscard]] tile_reader searching_reader(const positions& erased) const {
    const auto pattern = grouped().erasures().recovered(erased);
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

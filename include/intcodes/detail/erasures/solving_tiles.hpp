// The base of the batches of codes that have a complete erasure decoder. Its readers only guess the
// messages, and check them by encoding them again.
#pragma once

#include <memory>
#include <mutex>

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/erasures/decoder.hpp>
#include <intcodes/detail/erasures/tile_solver.hpp>
#include <intcodes/detail/kernels/columns.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class solving_tiles : public tile_codec {
 public:
  using tile_codec::tile_codec;

  /// The last reader that fills in nothing is kept, since its tables take as long as many tiles.
  [[nodiscard]] tile_reader reader(const positions& erased, const positions& wanted) const final {
    if (!wanted.empty()) return new_reader(erased, wanted);
    std::unique_lock lock(mutex_);
    std::shared_ptr<const kept_reader> kept = last_;
    lock.unlock();
    if (!kept || kept->erased != erased) {
      kept = share<const kept_reader>(kept_reader{erased, new_reader(erased, {})});
      lock.lock();
      last_ = kept;
    }
    if (!kept->read) return {};
    return [kept](const_rows words, rows messages, rows filled, std::size_t count) {
      return kept->read(words, messages, filled, count);
    };
  }

 protected:
  /// With fewer columns than this, it is faster to take them one by one than to fill a tile.
  static constexpr std::size_t fewest_for_a_tile = 3;

  [[nodiscard]] virtual tile_reader new_reader(const positions& erased,
                                               const positions& wanted) const = 0;

  /// encode for less than a full tile, where the family has a kernel for a full one.
  void encode_part(const_rows messages, rows words, std::size_t count) const {
    if (count < fewest_for_a_tile) return tile_codec::encode(messages, words, count);
    on_full_tile(messages, message_limb_count(), words, moduli().limb_count(), count,
                 [this](const_rows in, rows out) {
                   encode(in, out, tile_width);
                   return column_mask{0};
                 });
  }

  /// A reader for any number of columns, from one for full tiles.
  [[nodiscard]] tile_reader for_any_count(const positions& erased, tile_reader full) const {
    return [this, erased, full = std::move(full)](const_rows words, rows messages, rows filled,
                                                  std::size_t count) {
      const bool fills = filled.data != nullptr;
      if (count == tile_width) return full(words, messages, filled, count);
      if (count < fewest_for_a_tile)
        return read_columns(erased, fills, words, messages, filled, count);
      const std::size_t height = moduli().limb_count();
      tile whole(fills ? height : 0);
      const column_mask bad = on_full_tile(
          words, height, messages, message_limb_count(), count, [&](const_rows in, rows out) {
            return full(in, out, fills ? whole.all() : filled, tile_width);
          });
      if (fills) copy_rows(whole.all(), filled, height, count);
      return bad;
    };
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

  /// Guesses the messages of a full tile together, and checks them. The rare word for which the
  /// guess is wrong is decoded alone.
  [[nodiscard]] tile_reader searching_reader(const erasure_decoder& erasures,
                                             const positions& erased) const {
    const auto pattern = erasures.recovered(erased);
    const auto* ready = pattern ? pattern->decoding_tables(erasure_decoder::full_search) : nullptr;
    if (ready == nullptr || !tile_solver::suits(*pattern)) return {};
    return for_any_count(
        erased, [this, pattern, solver = share<const tile_solver>(*pattern, *ready), erased,
                 kept = moduli().rows_of(moduli().all_but(erased))](
                    const_rows words, rows messages, rows filled, std::size_t count) {
          const bool fills = filled.data != nullptr;
          solver->solve(words, messages);
          column_mask bad = 0;
          for_each_column(verify_tile(words, kept, messages, filled, 0, count), [&](std::size_t c) {
            const rows own = fills ? rows{filled.data + c, filled.stride} : filled;
            const column_mask failed = read_columns(erased, fills, {words.data + c, words.stride},
                                                    {messages.data + c, messages.stride}, own, 1);
            bad |= failed << c;
          });
          return bad;
        });
  }

 private:
  struct kept_reader {
    positions erased;
    tile_reader read;
  };

  mutable std::mutex mutex_;  // guards last_
  mutable std::shared_ptr<const kept_reader> last_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Batches of the codes whose word is the residues of the message.
#pragma once

#include <algorithm>

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/families/cr/range_codec.hpp>
#include <intcodes/detail/families/cr/single_error.hpp>

namespace intcodes::detail {

class range_tiles final : public tile_codec {
 public:
  using tile_codec::tile_codec;

  void encode(const_rows messages, rows words, std::size_t count) const override {
    own().map().reduce_tile(messages, own().size().bits(), words, count);
  }

  /// Lifts on the positions that are kept, and reduces again on the wanted ones.
  [[nodiscard]] tile_reader reader(const positions& erased,
                                   const positions& wanted) const override {
    if (erased.empty()) {
      return [this](const_rows words, rows messages, rows, std::size_t count) {
        return own().map().lift_below(words, own().size(), messages, message_limb_count(), count);
      };
    }
    const positions kept = moduli().all_but(erased);
    // A new map must split shared factors, in quadratic time. On longer words no kernel repays
    // that.
    constexpr std::size_t longest_with_shared_factors = 128;
    if (kept.empty() || (!own().map().coprime() && kept.size() > longest_with_shared_factors))
      return {};
    const shared_basis kept_map = make_basis(moduli().select(kept));
    if (kept_map->lcm() < own().size()) return {};
    const shared_basis wanted_map = wanted.empty() ? nullptr : make_basis(moduli().select(wanted));
    return [this, kept_map, wanted_map, kept_rows = moduli().rows_of(kept),
            wanted_rows = moduli().rows_of(wanted)](const_rows words, rows messages, rows filled,
                                                    std::size_t count) {
      tile packed(std::max(kept_rows.size(), wanted_rows.size()));
      gather_rows(words, kept_rows, packed.all(), count);
      const column_mask bad =
          kept_map->lift_below(packed.all(), own().size(), messages, message_limb_count(), count);
      if (!wanted_map) return bad;
      wanted_map->reduce_tile(messages, own().size().bits(), packed.all(), count);
      scatter_rows(packed.all(), wanted_rows, filled, count);
      return bad;
    };
  }

  /// Only a CR code has one.
  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    if (!own().map().coprime() || !moduli().is_word_size() ||
        moduli().size() > single_error_guesser::max_moduli ||
        code().hamming_radius(erased).value_or(0) == 0)
      return {};
    const positions kept = moduli().all_but(erased);
    return single_error_guesser(
        erased.empty() ? own().shared_map() : make_basis(moduli().select(kept)), kept,
        own().size());
  }

 private:
  [[nodiscard]] const range_codec& own() const { return code<range_codec>(); }
};

}  // namespace intcodes::detail

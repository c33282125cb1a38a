// Batches of a concatenated code: those of the outer code, and of the inner one for each group.
// With a map between the two, the words go one by one.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/families/concatenated/codec.hpp>
#include <intcodes/detail/families/grouped/tiles.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class concatenated_tiles final : public grouped_tiles {
 public:
  using grouped_tiles::grouped_tiles;

  void encode(const_rows messages, rows words, std::size_t count) const override {
    if (!own().map().empty()) return tile_codec::encode(messages, words, count);
    const alphabet& moduli = own().outer()->moduli();
    tile symbols(moduli.limb_count());
    tile padded(own().inner()->message_limb_count());  // an outer symbol, as an inner message
    own().outer().tiles().encode(messages, symbols.all(), count);
    for (std::size_t g = 0; g < groups().size(); ++g) {
      for (std::size_t j = moduli.width(g); j < own().inner()->message_limb_count(); ++j)
        std::fill_n(padded[j], count, 0);
      copy_rows(symbols.all().from(moduli.offset(g)), padded.all(), moduli.width(g), count);
      groups()[g].tiles().encode(padded.all(), words.from(row(g)), count);
    }
  }

  /// Reads each group, then the outer word with the incomplete groups erased. Then it encodes the
  /// messages again, which checks all the symbols and fills in all the erased ones.
  [[nodiscard]] tile_reader direct_reader(const positions& erased,
                                          const positions& /*wanted*/) const override {
    const positions lost = own().lost_groups(erased);
    if (!own().map().empty()) return {};
    std::vector<tile_reader> readers;
    for (std::size_t g = 0; g < groups().size(); ++g)
      readers.push_back(groups()[g].tiles().any_reader(groups().part(erased, g), {}));
    return [this, lost, readers, read_outer = own().outer().tiles().any_reader(lost, {}),
            kept = moduli().rows_of(moduli().all_but(erased))](const_rows words, rows messages,
                                                               rows filled, std::size_t count) {
      const alphabet& moduli = own().outer()->moduli();
      tile symbols(moduli.limb_count());
      tile value(own().inner()->message_limb_count());
      column_mask bad = 0;
      for (std::size_t g = 0; g < groups().size(); ++g) {
        const column_mask failed = readers[g](words.from(row(g)), value.all(), {}, count);
        copy_rows(value.all(), symbols.all().from(moduli.offset(g)), moduli.width(g), count);
        if (!contains(lost, g)) bad |= failed;
      }
      bad |= read_outer(symbols.all(), messages, {}, count);
      return verify_tile(words, kept, messages, filled, bad, count);
    };
  }

 private:
  [[nodiscard]] const concatenated_codec& own() const { return code<concatenated_codec>(); }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

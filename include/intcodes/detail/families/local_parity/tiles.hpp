// Batches of a code with local parities: those of its base code, with the groups on top.
#pragma once

#include <vector>

#include <intcodes/detail/crt/conversion.hpp>
#include <intcodes/detail/families/grouped/tiles.hpp>
#include <intcodes/detail/families/local_parity/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class local_parity_tiles final : public grouped_tiles {
 public:
  explicit local_parity_tiles(const codec& whole) : grouped_tiles(whole) {
    for (std::size_t g = 0; g < groups().size(); ++g)
      to_parities_.emplace_back(own().member_map(g), own().parity_map(g), /*with_tables=*/true);
  }

  void encode(const_rows messages, rows words, std::size_t count) const override {
    tile members(own().member_rows().size());
    own().base().tiles().encode(messages, members.all(), count);
    scatter_rows(members.all(), own().member_rows(), words, count);
    for (std::size_t g = 0, from = 0; g < groups().size();
         from += own().member_map(g++).moduli().limb_count()) {
      to_parities_[g].convert_tile(members.all().from(from), words.from(own().parity_row(g)), count,
                                   /*centred=*/false);
    }
  }

  /// Each group checks its symbols and mends its erased members, and the base code reads the
  /// members. A group with too many erasures can do neither. If there is one, the messages are
  /// encoded again, which checks its symbols and fills in its gaps.
  [[nodiscard]] tile_reader direct_reader(const positions& erased,
                                          const positions& wanted) const override {
    const positions lost = own().lost_groups(erased);
    const positions missing = own().in_base(own().within(erased, lost));
    const positions needed = united(wanted, picked(own().members(), own().in_base(erased)));
    std::vector<tile_reader> readers;
    for (std::size_t g = 0; g < groups().size(); ++g)
      readers.push_back(
          groups()[g].tiles().reader(groups().part(erased, g), groups().part(needed, g)));
    const positions mended = moduli().rows_of(without(erased, own().within(erased, lost)));
    return [this, lost, readers, mended, mended_in_base = places_in(own().member_rows(), mended),
            read_base = own().base().tiles().any_reader(missing, {}),
            kept = moduli().rows_of(moduli().all_but(erased))](const_rows words, rows messages,
                                                               rows filled, std::size_t count) {
      // The groups write what they mend to `filled`, or to a spare tile if the caller wants
      // nothing.
      tile spare(filled.data != nullptr || mended.empty() ? 0 : moduli().limb_count());
      const rows mended_to = filled.data != nullptr ? filled : spare.all();
      column_mask bad = 0;
      for (std::size_t g = 0; g < groups().size(); ++g) {
        if (contains(lost, g)) continue;
        tile value(groups()[g]->message_limb_count());
        bad |= readers[g](words.from(row(g)), value.all(),
                          mended.empty() ? mended_to : mended_to.from(row(g)), count);
      }
      tile members(own().member_rows().size());
      gather_rows(words, own().member_rows(), members.all(), count);
      for (const std::size_t k : mended_in_base)
        copy_rows(mended_to.from(own().member_rows()[k]), members.all().from(k), 1, count);
      bad |= read_base(members.all(), messages, {}, count);
      return lost.empty() ? bad : verify_tile(words, kept, messages, filled, bad, count);
    };
  }

  /// The base code guesses from the members. A wrong parity shows when the caller checks the guess.
  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    const tile_reader guess_base = own().base().tiles().guesser(own().in_base(erased));
    if (!guess_base) return {};
    return [this, guess_base](const_rows words, rows messages, rows, std::size_t count) {
      tile members(own().member_rows().size());
      gather_rows(words, own().member_rows(), members.all(), count);
      return guess_base(members.all(), messages, {}, count);
    };
  }

 private:
  [[nodiscard]] const local_parity_codec& own() const { return code<local_parity_codec>(); }

  std::vector<conversion> to_parities_;  // for each group, from its members
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Batches of a punctured or padded code, through those of its base.
#pragma once

#include <algorithm>

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/families/derived/rearranged_codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class rearranged_tiles final : public tile_codec {
 public:
  using tile_codec::tile_codec;

  void encode(const_rows messages, rows words, std::size_t count) const override {
    if (only_appends()) {
      own().base_.tiles().encode(messages, words, count);
    } else {
      tile whole(own().base_->moduli().limb_count());
      own().base_.tiles().encode(messages, whole.all(), count);
      for (std::size_t j = 0; j < own().base_rows_.size(); ++j)
        copy_rows(whole.all().from(own().base_rows_[j]), words.from(own().own_rows_[j]), 1, count);
    }
    for (const std::size_t j : own().constant_rows_) std::fill_n(words[j], count, own().blank_[j]);
  }

  /// Only a code that appends constants has one, since the base can then read the tile in place.
  [[nodiscard]] tile_reader reader(const positions& erased,
                                   const positions& wanted) const override {
    const tile_reader inner =
        only_appends() ? own().base_.tiles().reader(own().missing(erased), own().to_base(wanted))
                       : tile_reader();
    if (!inner) return {};
    return [this, inner, checked = moduli().rows_of(without(own().constants_, erased))](
               const_rows words, rows messages, rows filled, std::size_t count) {
      column_mask bad = inner(words, messages, filled, count);
      for (const std::size_t j : checked) {
        for (std::size_t c = 0; c < count; ++c)
          bad |= column_bit(words[j][c] != own().blank_[j], c);
      }
      for (std::size_t k = 0; filled.data != nullptr && k < own().constant_rows_.size(); ++k)
        std::fill_n(filled[own().constant_rows_[k]], count, own().blank_[own().constant_rows_[k]]);
      return bad;
    };
  }

  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    return only_appends() ? own().base_.tiles().guesser(own().missing(erased)) : tile_reader();
  }

  [[nodiscard]] bool settles(const positions& erased, const positions& suspects,
                             decode_mode mode) const override {
    if (own().has_table()) return tile_codec::settles(erased, suspects, mode);
    // The base does not see a wrong constant, which fails a word that is only checked.
    return (suspects.empty() || mode != decode_mode::detect_only) &&
           own().base_.tiles().settles(own().missing(erased), own().to_base(suspects), mode);
  }

 private:
  [[nodiscard]] const rearranged_codec& own() const { return code<rearranged_codec>(); }

  /// Whether a word starts with the whole word of the base code.
  [[nodiscard]] bool only_appends() const {
    return own().dropped_.empty() && own().places_.back() + 1 == own().places_.size();
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Batches of a product: each factor works on its own rows of a tile.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/families/product/codec.hpp>

namespace intcodes::detail {

class product_tiles final : public tile_codec {
 public:
  explicit product_tiles(const codec& product) : tile_codec(product) {
    for (std::size_t k = 0; k < factors().size(); ++k)
      digit_rows_.push_back(digit_rows_.back() + factors()[k]->message_limb_count());
  }

  void encode(const_rows messages, rows words, std::size_t count) const override {
    tile split(digit_rows_.back());
    std::vector<natural> digits(factors().size());
    // The digits are cut word by word, and then each factor encodes a whole tile of its own.
    by_column(messages, message_limb_count(), split.all(), digit_rows_.back(), count,
              [&](const limb* message, limb* out) {
                own().radix().split(natural(limbs(message, message_limb_count())), digits);
                for (std::size_t k = 0; k < digits.size(); ++k)
                  copy_padded(digits[k], digit(out, k));
                return true;
              });
    for (std::size_t k = 0; k < factors().size(); ++k) {
      factors()[k].tiles().encode(split.all().from(digit_rows_[k]), words.from(own().first_row(k)),
                                  count);
    }
  }

  [[nodiscard]] tile_reader reader(const positions& erased,
                                   const positions& wanted) const override {
    std::vector<tile_reader> readers;
    for (std::size_t k = 0; k < factors().size(); ++k)
      readers.push_back(
          factors()[k].tiles().any_reader(factors().part(erased, k), factors().part(wanted, k)));
    return joined_reader(std::move(readers), !wanted.empty());
  }

  /// A factor that cannot locate an error reads only its clean words.
  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    std::vector<tile_reader> readers;
    for (std::size_t k = 0; k < factors().size(); ++k) {
      const positions own = factors().part(erased, k);
      if (!readers.emplace_back(factors()[k].tiles().guesser(own)))
        readers.back() = factors()[k].tiles().any_reader(own, {});
    }
    return joined_reader(std::move(readers), false);
  }

  [[nodiscard]] bool settles(const positions& erased, const positions& suspects,
                             decode_mode mode) const override {
    for (std::size_t k = 0; k < factors().size(); ++k) {
      if (!factors()[k].tiles().settles(factors().part(erased, k), factors().part(suspects, k),
                                        mode))
        return false;
    }
    return code().recovers(erased);
  }

 private:
  [[nodiscard]] const product_codec& own() const { return code<product_codec>(); }
  [[nodiscard]] const block_layout& factors() const { return own().factors(); }

  /// Runs each factor's reader on its rows, and joins the digits to messages.
  [[nodiscard]] tile_reader joined_reader(std::vector<tile_reader> readers, bool fills) const {
    return [this, readers = std::move(readers), fills](const_rows words, rows messages, rows filled,
                                                       std::size_t count) {
      tile split(digit_rows_.back());
      column_mask bad = 0;
      for (std::size_t k = 0; k < factors().size(); ++k)
        bad |= readers[k](words.from(own().first_row(k)), split.all().from(digit_rows_[k]),
                          fills ? filled.from(own().first_row(k)) : filled, count);
      std::vector<natural> digits(factors().size());
      by_column(split.all(), digit_rows_.back(), messages, message_limb_count(), count,
                [&](const limb* in, limb* message) {
                  for (std::size_t k = 0; k < digits.size(); ++k) digits[k].assign(digit(in, k));
                  copy_padded(own().radix().join(digits), {message, message_limb_count()});
                  return true;
                });
      return bad;
    };
  }

  /// Digit k, among all the digits laid end to end.
  template <class Limb>
  [[nodiscard]] std::span<Limb> digit(Limb* digits, std::size_t k) const {
    return {digits + digit_rows_[k], digits + digit_rows_[k + 1]};
  }

  positions digit_rows_{0};  // the limb at which each digit starts, and last their total
};

}  // namespace intcodes::detail

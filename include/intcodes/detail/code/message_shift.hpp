// Signed messages: the caller's m is the message m + bound of a codec.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/crt/batch_io.hpp>
#include <intcodes/detail/crt/signs.hpp>

namespace intcodes::detail {

class message_shift {
 public:
  /// No shift.
  message_shift() = default;
  message_shift(const codec& code, natural bound) : bound_(std::move(bound)) {
    if (!bound_.is_zero()) word_ = code.codeword(bound_);
  }

  [[nodiscard]] bool is_none() const { return word_.empty(); }
  [[nodiscard]] const natural& bound() const { return bound_; }

  /// Turns received words into those of the codec.
  void apply(const alphabet& moduli, rows words, std::size_t count) const {
    if (!is_none()) shift_words(moduli, word_.data(), words, count);
  }

  /// Hands `use` a tile of the caller's symbols, as words of the codec.
  template <std::invocable<const_rows> Use>
  void with_tile(const alphabet& moduli, const symbol_source& in, std::size_t first,
                 std::size_t count, const Use& use) const {
    if (is_none()) return in.with_tile(moduli, first, count, stray::is_wrong, use);
    tile copy(moduli.height());
    in.copy_tile(moduli, first, copy.all(), count, stray::is_wrong);
    apply(moduli, copy.all(), count);
    use(copy.all());
  }

  [[nodiscard]] bigint undo(const natural& message) const { return bigint(message) - bound_; }

  /// Gives the caller a tile of the codec's messages, which it overwrites.
  void write(rows messages, std::size_t height, const number_sink& out, std::size_t first,
             std::size_t count) const {
    const column_mask negative =
        is_none() ? 0 : subtract_from_columns(messages, height, count, 0, bound_);
    out.write(out, first, messages, height, count, negative);
  }

 private:
  natural bound_;
  std::vector<limb> word_;
};

}  // namespace intcodes::detail

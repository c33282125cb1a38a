// Signed integers in tiles: absolute values in the rows, and signs in a mask.
#pragma once

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

/// Adds the word `shift` to columns of words. A symbol that is not below its modulus stays as it
/// is.
inline void shift_words(const alphabet& moduli, const limb* shift, rows words, std::size_t count) {
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    const rows symbols = words.from(moduli.offset(i));
    if (moduli.width(i) == 1) {
      const limb q = moduli.modulus(i)[0];
      const limb back = q - shift[moduli.offset(i)];
      for (limb& x : std::span(symbols.data, count)) x = x >= q ? x : x - back + (x < back ? q : 0);
      continue;
    }
    for (std::size_t c = 0; c < count; ++c) {
      natural x;
      read_column(symbols, c, x.overwrite(moduli.width(i)));
      x.trim();
      if (x < moduli[i])
        write_column(symbols, c, moduli.width(i),
                     (x + natural(moduli.symbol(shift, i))) % moduli[i]);
    }
  }
}

/// Replaces each x by |x - offset|, in the columns where x is at least `from`. Returns those where
/// the difference is negative.
inline column_mask subtract_from_columns(rows x, std::size_t height, std::size_t count,
                                         const natural& from, const natural& offset) {
  column_mask negative = 0;
  natural value;
  for (std::size_t c = 0; c < count; ++c) {
    read_column(x, c, value.overwrite(height));
    value.trim();
    if (value < from) continue;
    negative |= column_bit(value < offset, c);
    write_column(x, c, height, value < offset ? offset - value : value - offset);
  }
  return negative;
}

}  // namespace intcodes::detail

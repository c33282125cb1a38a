// Defines the entry points of batch.hpp.
#pragma once

#include <intcodes/detail/crt/batch.hpp>
#include <intcodes/detail/crt/parallel.hpp>
#include <intcodes/detail/crt/signs.hpp>

namespace intcodes::detail {

INTCODES_ENTRY void reduce_batch(const basis& map, const number_source& xs, const symbol_sink& out,
                                 threads limit) {
  const alphabet& moduli = map.moduli();
  const std::size_t bits = map.product().bits();
  const std::size_t height = map.product().size();
  const auto work = [&](std::size_t, std::size_t first, std::size_t count) {
    tile numbers(height);
    const tile_flags flags = xs.read(xs, first, numbers.all(), height, count);
    const column_mask unfit =
        flags.negative | flags.too_long |
        columns_above(numbers[height - 1], low_mask(bits - (height - 1) * limb_bits), count);
    out.fill_tile(moduli, first, count, [&](rows words) {
      map.reduce_tile(numbers.all(), bits, words, count);
      for_each_column(unfit, [&](std::size_t c) {
        const bigint x = xs.at(xs, first + c);
        word_buffer word(moduli.height());
        map.reduce(x.abs(), word.data());
        if (x.negative()) map.negate(word.data());
        write_column(words, c, word.size(), word.all());
      });
    });
  };
  for_each_tile(xs.size, split_batch(xs.size, moduli.height(), limit), work);
}

inline void require_solutions(const basis& map, const_rows words, column_mask suspects,
                              std::size_t first) {
  word_buffer word(map.moduli().height());
  natural x;
  for_each_column(suspects, [&](std::size_t c) {
    read_column(words, c, word.all());
    if (map.lift(word.data(), x) == lift_status::contradiction)
      reject_contradiction(sentence({"the residues of word ", first + c}));
  });
}

INTCODES_ENTRY void lift_batch(const basis& map, const symbol_source& in, const number_sink& xs,
                               bool centred, threads limit) {
  const std::size_t height = map.lift_height();
  const auto work = [&](std::size_t, std::size_t first, std::size_t count) {
    tile numbers(height);
    in.with_tile(map.moduli(), first, count, stray::is_reduced, [&](const_rows words) {
      const column_mask inexact = map.lift_tile(words, numbers.all(), count);
      if (inexact != 0 && !map.coprime()) require_solutions(map, words, inexact, first);
    });
    const column_mask negative = centred ? subtract_from_columns(numbers.all(), height, count,
                                                                 (map.lcm() >> 1) + 1, map.lcm())
                                         : 0;
    xs.write(xs, first, numbers.all(), height, count, negative);
  };
  for_each_tile(xs.size, split_batch(xs.size, map.moduli().height(), limit), work);
}

}  // namespace intcodes::detail

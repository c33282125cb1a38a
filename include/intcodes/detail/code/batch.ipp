// Encodes and decodes a batch, tile by tile. The work on a tile is done by a tile_codec, and for
// decoding by damage_learner; this file moves the tiles and spreads them over threads.
#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include <intcodes/detail/code/batch.hpp>
#include <intcodes/detail/code/damage_learner.hpp>
#include <intcodes/detail/code/shifted_tiles.hpp>
#include <intcodes/detail/crt/parallel.hpp>

namespace intcodes::detail {

INTCODES_ENTRY void encode_batch(const tile_codec& tiles, const number_source& messages,
                                 const symbol_sink& out, threads limit) {
  const codec& code = tiles.code();
  const std::size_t height = code.message_limb_count();
  const auto work = [&](std::size_t first, std::size_t count) {
    tile numbers(height);
    const tile_flags flags = messages.read(messages, first, numbers.all(), height, count);
    const column_mask bad = flags.negative | flags.too_long |
                            columns_at_least(numbers.all(), height, count, code.size());
    for_each_column(bad, [&](std::size_t c) {  // throws for the first
      below(sentence({"messages[", first + c, "]"}), messages.at(messages, first + c), code.size());
    });
    out.fill_tile(code.moduli(), first, count,
                  [&](rows words) { tiles.encode(numbers.all(), words, count); });
  };
  for_each_tile(messages.size, split_batch(messages.size, code.length(), limit), work);
}

INTCODES_ENTRY void shift_word(const alphabet& moduli, const message_shift& shift, limb* word) {
  if (!shift.word.empty()) shift_words(moduli, shift.word.data(), {word, 1}, {word, 1}, 1);
}

INTCODES_ENTRY void decode_batch(const tile_codec& tiles, const message_shift& shift,
                                 const symbol_source& in, const number_sink& out,
                                 const positions& erased, decode_mode mode, threads limit,
                                 batch_report& report) {
  const codec& code = tiles.code();
  batch_knowledge shared(tiles, code.moduli().checked("erased", erased), mode, out.size);
  const batch_split split = split_batch(out.size, code.length(), limit);
  // Each stretch has a report of its own. The first uses the caller's, and the others join it
  // below.
  std::vector<batch_report> later(split.parts - 1);
  for_each_stretch(out.size, split, [&](std::size_t part, std::size_t first, std::size_t last) {
    // The codec's message `bound` is the caller's 0.
    damage_learner learner(shared, shift.bound, part == 0 ? report : later[part - 1]);
    tile numbers(code.message_limb_count());
    for (; first < last; first += tile_width) {
      const std::size_t count = std::min(tile_width, last - first);
      with_shifted_tile(code.moduli(), shift, in, first, count, [&](const_rows words) {
        learner.decode_tile(words, numbers.all(), first, count, last - first - count);
      });
      write_shifted_tile(shift, numbers.all(), code.message_limb_count(), out, first, count);
    }
    learner.finish();
  });
  for (batch_report& next : later) {
    std::move(next.corrected.begin(), next.corrected.end(), std::back_inserter(report.corrected));
    std::move(next.failed.begin(), next.failed.end(), std::back_inserter(report.failed));
    append_shifted(report.ambiguous, next.ambiguous, 0);
  }
}

}  // namespace intcodes::detail

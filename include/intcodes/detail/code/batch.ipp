// Defines the entry points of batch.hpp.
#pragma once

#include <vector>

#include <intcodes/detail/code/batch.hpp>
#include <intcodes/detail/crt/parallel.hpp>

namespace intcodes::detail {

INTCODES_ENTRY void encode_batch(const codec& code, const number_source& messages,
                                 const symbol_sink& out, threads limit) {
  const std::size_t height = code.message_height();
  const auto work = [&](std::size_t, std::size_t first, std::size_t count) {
    tile numbers(height);
    const tile_flags flags = messages.read(messages, first, numbers.all(), height, count);
    const column_mask bad = flags.negative | flags.too_long |
                            columns_at_least(numbers.all(), height, count, code.size());
    for_each_column(bad, [&](std::size_t c) {
      below(sentence({"messages[", first + c, "]"}), messages.at(messages, first + c), code.size());
    });
    out.fill_tile(code.moduli(), first, count,
                  [&](rows words) { code.encode_tile(numbers.all(), words, count); });
  };
  for_each_tile(messages.size, split_batch(messages.size, code.length(), limit), work);
}

/// Decodes the columns that the fast path left, and enters them in the report.
inline void decode_suspects(const codec& code, const positions& erased, decode_mode mode,
                            const_rows words, column_mask suspects, std::size_t first,
                            const natural& blank, rows messages, batch_report& report) {
  word_buffer word(code.moduli().height());
  decoding got;
  for (std::size_t c = 0; c < tile_width; ++c) {
    if (!has_column(suspects, c)) continue;
    read_column(words, c, word.all());
    got.ambiguous = false;
    if (const decode_status failed = code.decode(word.data(), erased, mode, got)) {
      report.failed.push_back({first + c, explain(*failed)});
      got.message = blank;
    } else if (!got.errors.empty()) {
      report.corrected.push_back({first + c, got.errors});
      if (got.ambiguous) report.ambiguous.push_back(first + c);
    }
    write_column(messages, c, code.message_height(), got.message);
  }
}

inline void append_report(batch_report& report, const batch_report& later) {
  for (const auto& entry : later.corrected) report.corrected.push_back(entry);
  for (const auto& entry : later.failed) report.failed.push_back(entry);
  append_shifted(report.ambiguous, later.ambiguous, 0);
}

INTCODES_ENTRY batch_report decode_batch(const codec& code, const message_shift& shift,
                                         const symbol_source& in, const number_sink& out,
                                         const positions& erased, decode_mode mode, threads limit) {
  const positions gone = code.moduli().checked("erased", erased);
  // A reader for erasures has tables to build, which a few words do not repay.
  const bool worthwhile = gone.empty() || out.size >= tile_width;
  const tile_reader reader = worthwhile ? code.reader(gone) : tile_reader();
  const batch_split split = split_batch(out.size, code.length(), limit);
  batch_report report;
  std::vector<batch_report> later(split.parts - 1);
  const auto work = [&](std::size_t part, std::size_t first, std::size_t count) {
    tile numbers(code.message_height());
    shift.with_tile(code.moduli(), in, first, count, [&](const_rows words) {
      const column_mask suspects =
          reader ? reader(words, numbers.all(), count) : static_cast<column_mask>(low_mask(count));
      if (suspects == 0) return;
      decode_suspects(code, gone, mode, words, suspects, first, shift.bound(), numbers.all(),
                      part == 0 ? report : later[part - 1]);
    });
    shift.write(numbers.all(), code.message_height(), out, first, count);
  };
  for_each_tile(out.size, split, work);
  for (const batch_report& next : later) append_report(report, next);
  return report;
}

}  // namespace intcodes::detail

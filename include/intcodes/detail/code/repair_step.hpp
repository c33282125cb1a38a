// The four ways in which a repair plan computes lost symbols from others.
//
// Each leg of a route becomes a `repair_step`, whose tables are built here, once. The step then
// works on tiles: up to 32 words, one a column. `reads` and `writes` are sorted positions of the
// leg's part of the code.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/code/codebook.hpp>
#include <intcodes/detail/code/plan.hpp>
#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/crt/affine_map.hpp>
#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// For symbols that are the same in every codeword: reads nothing, and copies them from `word`.
inline repair_step constant_step(const alphabet& moduli, const std::vector<limb>& word,
                                 const positions& writes) {
  std::vector<limb> symbols;
  for (const std::size_t j : moduli.rows_of(writes)) symbols.push_back(word[j]);
  return {{}, writes, [symbols](const_rows /*in*/, rows out, std::size_t count) {
            for (std::size_t j = 0; j < symbols.size(); ++j) std::fill_n(out[j], count, symbols[j]);
            return column_mask{0};
          }};
}

/// For symbols that are residues of one integer below `size`: lifts the reads to an integer, and
/// reduces it modulo the moduli of the writes. Needs at least one read.
inline repair_step residue_step(const alphabet& moduli, const positions& reads,
                                const positions& writes, const natural& size) {
  assert(!reads.empty());
  const shared_basis from = make_basis(moduli.select(reads));
  const shared_basis to = make_basis(moduli.select(writes));
  return {reads, writes, [from, to, size](const_rows in, rows out, std::size_t count) {
            tile x(from->lift_limb_count());
            const column_mask inexact = from->lift_tile(in, x.all(), count);
            to->reduce_tile(x.all(), from->lcm().bits(), out, count);
            return inexact | columns_at_least(x.all(), from->lift_limb_count(), count, size);
          }};
}

/// For reads from which the code's own decoder finds the message: decodes with every other position
/// erased, and has the decoder fill in the writes.
inline repair_step decoding_step(const code_handle& code, const positions& reads,
                                 const positions& writes, const tile_reader& own_reader) {
  const alphabet& moduli = code->moduli();
  const positions erased = without(moduli.all(), reads);
  // The reader borrows the codec, which the copy of `code` keeps alive.
  return {reads, writes,
          [code, reader = own_reader ? own_reader : code.tiles().any_reader(erased, writes),
           from = moduli.rows_of(reads),
           to = moduli.rows_of(writes)](const_rows in, rows out, std::size_t count) {
            const std::size_t height = code->moduli().limb_count();
            tile words(height);
            tile messages(code->message_limb_count());
            for (std::size_t j = 0; j < height; ++j) std::fill_n(words[j], count, 0);
            scatter_rows(in, from, words.all(), count);
            tile filled(height);
            const column_mask bad = reader(words.all(), messages.all(), filled.all(), count);
            gather_rows(filled.all(), to, out, count);
            return bad;
          }};
}

/// For any reads that determine the writes: finds a codeword that has them in a hash table, and
/// copies its symbols. `book` holds every word of the code.
inline repair_step lookup_step(const alphabet& moduli, const std::shared_ptr<const codebook>& book,
                               const positions& reads, const positions& writes) {
  const positions from = moduli.rows_of(reads);
  const auto index = share<word_index>(*book, from, book->size());
  for (std::size_t m = 0; m < book->size(); ++m) index->insert(m);
  return {reads, writes,
          [book, index, from, to = moduli.rows_of(writes), height = moduli.limb_count()](
              const_rows in, rows out, std::size_t count) {
            word_buffer word(height);
            return by_column(in, from.size(), out, to.size(), count, [&](const limb* x, limb* y) {
              scatter_rows({x, 1}, from, {word.data(), 1}, 1);
              const auto message = index->find(word.data());
              if (message) gather_rows({(*book)[*message], 1}, to, {y, 1}, 1);
              return message.has_value();
            });
          }};
}

/// The step for symbols that stand as scale * c + shift: undoes that on the reads, whose moduli are
/// `from`, and does it on the writes.
inline void rename_symbols(repair_step& step, const alphabet& from, const alphabet& to,
                           const natural& scale, const natural& shift) {
  step.run = [run = std::move(step.run), before = affine_map_on(from, scale, shift),
              after = affine_map_on(to, scale, shift), in_height = from.limb_count(),
              out_height = to.limb_count(), word_size = from.is_word_size() && to.is_word_size()](
                 const_rows in, rows out, std::size_t count) {
    if (word_size) {  // only then does the map take whole tiles
      tile plain(in_height);
      before.undo(in, plain.all(), count);
      const column_mask bad = run(plain.all(), out, count);
      after.apply(out, out, count);
      return bad;
    }
    return by_column(in, in_height, out, out_height, count, [&](const limb* x, limb* y) {
      const bool fits = run({before.undo(x).data(), 1}, {y, 1}, 1) == 0;
      std::copy_n(after.apply(y).data(), out_height, y);
      return fits;
    });
  };
}

/// The step that goes this leg, in the positions of the whole code.
inline repair_step step_for(const repair_leg& leg) {
  const alphabet& moduli = leg.part->moduli();
  repair_step step =
      leg.way == repair_way::constant ? constant_step(moduli, leg.part->codeword({}), leg.writes)
      : leg.way == repair_way::residues
          ? residue_step(moduli, leg.reads, leg.writes, leg.part->size())
      : leg.way == repair_way::decoder ? decoding_step(leg.part, leg.reads, leg.writes, leg.reader)
                                       : lookup_step(moduli, leg.book, leg.reads, leg.writes);
  if (leg.scale != 1 || !leg.shift.is_zero()) {
    rename_symbols(step, moduli.select(leg.reads), moduli.select(leg.writes), leg.scale, leg.shift);
  }
  step.reads = leg.from;
  step.writes = leg.to;
  return step;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

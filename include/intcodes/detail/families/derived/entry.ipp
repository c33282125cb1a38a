// Puncturing a code (leaving out positions) and shortening it (keeping only the words that have
// given symbols at some positions).
//
// The new words are numbered in the order in which the old code first gives them. Stored
// descriptions rest on that, so every way below must give the same numbering. Where the structure
// of a family survives, the result keeps it. Otherwise the words are listed.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include <intcodes/detail/code/jobs.hpp>
#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/derived/affine.hpp>
#include <intcodes/detail/families/derived/entry.hpp>
#include <intcodes/detail/families/derived/rearranged.hpp>
#include <intcodes/detail/families/derived/rearranged_tiles.hpp>
#include <intcodes/detail/families/product/codec.hpp>
#include <intcodes/detail/families/product/entry.hpp>
#include <intcodes/detail/families/residue/entry.hpp>
#include <intcodes/detail/families/table/entry.hpp>
#include <intcodes/detail/families/table/explicit_codec.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A punctured code of up to so many words also gets a table, which decodes to its true distance.
/// That costs a pass over the table for a word that the base cannot decode: here, milliseconds. The
/// base's guarantees hold on both sides of this limit.
inline constexpr std::size_t max_punctured_table = 65'536;

[[noreturn]] inline void reject_empty_shortening() {
  reject(
      {"no codeword has these symbols at these positions, so the shortened code would be empty"});
}

INTCODES_ENTRY code_handle make_affine(const code_handle& base, const natural& scale,
                                       const natural& shift) {
  return make_code<affine_codec, affine_tiles, affine_structure>(base, scale, shift);
}

INTCODES_ENTRY code_handle make_padded(const code_handle& base, const positions& at,
                                       const alphabet& added, const limb* symbols) {
  alphabet moduli;
  for (std::size_t i = 0, k = 0; i < base->length() + at.size(); ++i) {
    moduli.push_back(contains(at, i) ? added.modulus(k++) : base->moduli().modulus(i - k));
  }
  std::vector<limb> blank(moduli.limb_count());
  scatter_rows({symbols, 1}, moduli.rows_of(at), {blank.data(), 1}, 1);
  return make_code<rearranged_codec, rearranged_tiles, rearranged_structure>(
      base, base->moduli().all(), moduli, moduli.all_but(at), blank, nullptr);
}

/// Lists the words that have `symbols` at `fixed`, without the positions `dropped` and without
/// repeats.
inline code_handle derive_by_listing(const shared_codec& code, const positions& fixed,
                                     const limb* symbols, const positions& dropped) {
  if (!codebook::can_hold(*code)) {
    reject({"this would list the ", code->size(),
            " words of the code; the limit is 2^23 words and 2^25 symbols"});
  }
  const alphabet& moduli = code->moduli();
  codebook book(moduli.limb_count());
  book.extend(*code, code->size().to_size());
  const positions kept = moduli.all_but(dropped);
  const positions kept_rows = moduli.rows_of(kept);
  const positions fixed_rows = moduli.rows_of(fixed);
  std::vector<limb> pattern(moduli.limb_count());
  scatter_rows({symbols, 1}, fixed_rows, {pattern.data(), 1}, 1);
  word_index seen(book, kept_rows, book.size());
  std::vector<limb> words;
  for (std::size_t m = 0; m < book.size(); ++m) {
    if (!agree_on(fixed_rows, book[m], pattern.data()) || seen.insert(m) != m) continue;
    for (const std::size_t j : kept_rows) words.push_back(book[m][j]);
  }
  if (words.empty()) reject_empty_shortening();
  return make_code<explicit_codec, tile_codec, table_structure>(
      moduli.select(kept), std::move(words), std::vector<limb>(),
      table_parent{code, kept, without(dropped, fixed)});
}

/// Leaves out positions that the decoder of `base` can do without, so that no two words merge.
inline code_handle puncture_as_erasures(const code_handle& base, const positions& dropped) {
  const positions kept = base->moduli().all_but(dropped);
  const alphabet moduli = base->moduli().select(kept);
  shared_codec table;
  if (base->size() <= max_punctured_table && codebook::can_hold(*base.code)) {
    const auto encode = [code = base.code, taken = base->moduli().rows_of(kept)](
                            const alphabet& /*moduli*/, limbs message, limb* word) {
      gather_rows({code->codeword(message).data(), 1}, taken, {word, 1}, 1);
    };
    table = share<user_codec>(moduli, base->size(), encode, table_parent{base.code, kept, dropped});
  }
  return make_code<rearranged_codec, rearranged_tiles, rearranged_structure>(
      base, kept, moduli, moduli.all(), std::vector<limb>(moduli.limb_count()), table);
}

INTCODES_ENTRY code_handle punctured(const code_handle& code, const positions& dropped) {
  if (dropped.empty()) return code;
  if (dropped.size() == code->length())
    reject({"all ", dropped.size(), " positions would be removed; a code needs at least one"});
  if (as<range_codec>(*code.code) != nullptr) {
    // The residues of [0, K) on the other moduli, which repeat from their lcm on.
    const shared_basis rest = make_basis(code->moduli().select(code->moduli().all_but(dropped)));
    return make_range_code(rest, std::min(code->size(), rest->lcm()));
  }
  if (const auto* whole = as<product_codec>(*code.code)) {
    std::vector<code_handle> factors;
    for (std::size_t k = 0; k < whole->factors().size(); ++k) {
      const positions part = whole->factors().part(dropped, k);
      if (part.size() < whole->factors()[k]->length())
        factors.push_back(punctured(whole->factors()[k], part));
    }
    return make_product(factors);
  }
  // Puncturing again starts from the same base, so that tables do not pile up.
  if (const auto* once = as<rearranged_codec>(*code.code); once != nullptr && once->has_table())
    return punctured(once->base(), once->missing(dropped));
  // A short list has no structure to keep.
  const bool short_list =
      as<table_codec>(*code.code) != nullptr && code->size() <= max_punctured_table;
  if (!short_list && code->recovers(dropped)) return puncture_as_erasures(code, dropped);
  return derive_by_listing(code.code, {}, nullptr, dropped);
}

/// Keeps the words that have `symbols`, which lie end to end, at the sorted positions `fixed`. With
/// `remove`, those positions are left out as well.
inline code_handle shortened(const code_handle& code, const positions& fixed, const limb* symbols,
                             bool remove) {
  if (fixed.empty()) return code;
  const alphabet& moduli = code->moduli();
  const positions rest = moduli.all_but(fixed);
  if (rest.empty()) {
    if (remove) return punctured(code, fixed);  // which refuses
    decoding got;
    if (code->decode(symbols, {}, decode_mode::detect_only, got)) reject_empty_shortening();
    return make_explicit(moduli, {symbols, symbols + moduli.limb_count()});
  }
  if (as<cr_codec>(*code.code) != nullptr) {
    // The messages that are left are first + j * step, where step is the weight of `fixed`. So on
    // the other moduli, a word is the CR word of j, times step, plus first.
    const basis known(moduli.select(fixed));
    natural first;
    known.lift(symbols, first);
    if (first >= code->size()) reject_empty_shortening();
    const natural& step = known.product();
    const code_handle inner = make_affine(
        make_range_code(make_basis(moduli.select(rest)), divide_up(code->size() - first, step)),
        step, first);
    return remove ? inner : make_padded(inner, fixed, known.moduli(), symbols);
  }
  if (const auto* whole = as<product_codec>(*code.code)) {
    std::vector<code_handle> factors;
    for (std::size_t k = 0; k < whole->factors().size(); ++k) {
      const code_handle& factor = whole->factors()[k];
      const positions part = whole->factors().part(fixed, k);
      // A factor that vanishes is shortened all the same, to check that it has such a word.
      const bool vanishes = remove && part.size() == factor->length();
      const code_handle made = shortened(factor, part, symbols, remove && !vanishes);
      if (!vanishes) factors.push_back(made);
      symbols += factor->moduli().rows_of(part).size();
    }
    return make_product(factors);
  }
  return derive_by_listing(code.code, fixed, symbols, remove ? fixed : positions{});
}

INTCODES_ENTRY code_handle shortened_at(const code_handle& code, const positions& at,
                                        std::vector<limb> given, bool remove) {
  const positions fixed = sorted(at);
  if (fixed.size() != at.size()) reject({"the set names a position twice"});
  // Sort the symbols by position, by way of a whole word.
  std::vector<limb> word(code->moduli().limb_count());
  scatter_rows({given.data(), 1}, code->moduli().rows_of(at), {word.data(), 1}, 1);
  gather_rows({word.data(), 1}, code->moduli().rows_of(fixed), {given.data(), 1}, 1);
  return shortened(code, fixed, given.data(), remove);
}

INTCODES_END_COLD
}  // namespace intcodes::detail

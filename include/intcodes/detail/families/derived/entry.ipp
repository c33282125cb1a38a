// Defines the entry points of entry.hpp.
#pragma once

#include <algorithm>
#include <utility>

#include <intcodes/detail/families/cr/codec.hpp>
#include <intcodes/detail/families/derived/affine.hpp>
#include <intcodes/detail/families/derived/entry.hpp>
#include <intcodes/detail/families/derived/rearranged.hpp>
#include <intcodes/detail/families/product/codec.hpp>
#include <intcodes/detail/families/product/entry.hpp>
#include <intcodes/detail/families/residue/entry.hpp>
#include <intcodes/detail/families/table/entry.hpp>

namespace intcodes::detail {

[[noreturn]] inline void reject_empty_shortening() {
  reject(
      {"no codeword has these symbols at these positions, so the shortened code would be empty"});
}

/// The last resort: lists the words that have `symbols` at `fixed`, without the positions `dropped`
/// and without repeats.
inline code_handle derive_by_listing(const codec& code, const positions& fixed, const limb* symbols,
                                     const positions& dropped) {
  if (!codebook::can_hold(code)) {
    reject({"this would list the ", code.size(),
            " words of the code; the limit is 2^23 words and 2^25 symbols"});
  }
  const alphabet& moduli = code.moduli();
  codebook book(moduli.height());
  book.extend(code, code.size().to_size());
  const positions kept = without(moduli.all(), dropped);
  const positions kept_rows = moduli.rows_of(kept);
  const positions fixed_rows = moduli.rows_of(fixed);
  std::vector<limb> pattern(moduli.height());
  scatter_rows({symbols, 1}, fixed_rows, {pattern.data(), 1}, 1);
  word_index seen(book, kept_rows, book.size());
  std::vector<limb> words;
  for (std::size_t m = 0; m < book.size(); ++m) {
    if (!agree_on(fixed_rows, book[m], pattern.data()) || seen.insert(m) != m) continue;
    for (const std::size_t j : kept_rows) words.push_back(book[m][j]);
  }
  if (words.empty()) reject_empty_shortening();
  return make_explicit(moduli.select(kept), std::move(words));
}

INTCODES_ENTRY code_handle punctured(const code_handle& code, const positions& dropped) {
  if (dropped.empty()) return code;
  if (dropped.size() == code->length())
    reject({"all ", dropped.size(), " positions would be removed; a code needs at least one"});
  if (as<range_codec>(*code.code) != nullptr) {
    const shared_basis rest =
        make_basis(code->moduli().select(without(code->moduli().all(), dropped)));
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
  // A short list decodes to its full distance; a long one is better left to the code's own decoder.
  if (code->size() > 65536 && code->recovers(dropped)) return make_punctured(code, dropped);
  return derive_by_listing(*code.code, {}, nullptr, dropped);
}

/// `symbols` holds the limbs of the symbols at `fixed`, end to end.
inline code_handle shortened(const code_handle& code, const positions& fixed, const limb* symbols,
                             bool remove) {
  if (fixed.empty()) return code;
  const alphabet& moduli = code->moduli();
  const positions rest = without(moduli.all(), fixed);
  if (rest.empty()) {
    if (remove) return punctured(code, fixed);
    decoding got;
    if (code->decode(symbols, {}, decode_mode::detect_only, got)) reject_empty_shortening();
    return make_explicit(moduli, {symbols, symbols + moduli.height()});
  }
  if (as<cr_codec>(*code.code) != nullptr) {
    // The messages that are left are first + j * step, and j forms a CR code on the other moduli.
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
      const bool vanishes = remove && part.size() == factor->length();
      const code_handle made = shortened(factor, part, symbols, remove && !vanishes);
      if (!vanishes) factors.push_back(made);
      symbols += factor->moduli().rows_of(part).size();
    }
    return make_product(factors);
  }
  return derive_by_listing(*code.code, fixed, symbols, remove ? fixed : positions{});
}

INTCODES_ENTRY code_handle shortened_at(const code_handle& code, const positions& at,
                                        std::vector<limb> given, bool remove) {
  const positions fixed = sorted(at);
  if (fixed.size() != at.size()) reject({"the set names a position twice"});
  std::vector<limb> word(code->moduli().height());
  scatter_rows({given.data(), 1}, code->moduli().rows_of(at), {word.data(), 1}, 1);
  gather_rows({word.data(), 1}, code->moduli().rows_of(fixed), {given.data(), 1}, 1);
  return shortened(code, fixed, given.data(), remove);
}

}  // namespace intcodes::detail

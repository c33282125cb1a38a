// Converts the user's moduli and words to and from limbs, in the layout that `alphabet` describes.
//
// The same functions serve a tile and a single word, which is a tile of one column with rows one
// limb apart. `stray` (crt/batch_io.hpp) says what becomes of a symbol that is negative or too
// long.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <intcodes/detail/border/integer_concepts.hpp>
#include <intcodes/detail/border/integers.hpp>
#include <intcodes/detail/crt/batch_io.hpp>
#include <intcodes/types/result.hpp>
#include <intcodes/types/view.hpp>

namespace intcodes::detail {

/// Refuses an empty list, and a modulus below 2. The message calls the list `name`.
template <integer Symbol>
alphabet to_alphabet(const std::vector<Symbol>& moduli, const char* name = "moduli") {
  if (moduli.empty()) reject({name, " is empty; at least one modulus is needed"});
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    const magnitude<Symbol> q(moduli[i]);
    if (detail::is_negative(moduli[i]) || (limb_at(q.view(), 0) < 2 && bit_length(q.view()) < 2))
      checked_natural(sentence({name, "[", i, "]"}), moduli[i], 2);
  }
  if constexpr (capacity_bits<Symbol>() <= limb_bits && builtin_integer<Symbol>) {
    return alphabet({moduli.begin(), moduli.end()});
  } else {
    alphabet result;
    for (const Symbol& q : moduli) result.push_back(magnitude<Symbol>(q).view());
    return result;
  }
}

/// Writes one symbol as modulus.size() limbs, `stride` apart.
template <integer Symbol>
void read_symbol(const Symbol& symbol, limbs modulus, stray rule, limb* out, std::size_t stride) {
  const magnitude<Symbol> value(symbol);
  const rows slot{out, stride};
  if (!detail::is_negative(symbol) && value.view().size() <= modulus.size()) {
    write_column(slot, 0, modulus.size(), value.view());
  } else if (rule == stray::is_invalid ||
             (rule == stray::is_wrong && std::is_gteq(compare(value.view(), modulus)))) {
    // All ones is below no modulus.
    for (std::size_t j = 0; j < modulus.size(); ++j) *slot[j] = all_ones;
  } else {
    const natural q(modulus);
    const natural rest = natural(value.view()) % q;
    write_column(slot, 0, modulus.size(),
                 detail::is_negative(symbol) ? subtract_mod(0, rest, q) : rest);
  }
}

/// Copies `count` symbols of one position into columns.
template <integer Symbol>
void read_row(limbs modulus, const Symbol* symbols, rows out, std::size_t count, stray rule) {
  if constexpr (!std::same_as<Symbol, std::uint32_t> && !std::same_as<Symbol, limb>) {
    for (std::size_t c = 0; c < count; ++c) {
      read_symbol(symbols[c], modulus, rule, out.data + c, out.stride);
    }
  } else if (count == tile_width) {  // a constant length is vectorised
    for (std::size_t c = 0; c < tile_width; ++c) out.data[c] = symbols[c];
  } else {
    for (std::size_t c = 0; c < count; ++c) out.data[c] = symbols[c];
  }
}

/// Copies `count` columns of a matrix of symbols, whose rows are `stride` apart, into limbs.
template <integer Symbol>
void read_symbols(const alphabet& moduli, const Symbol* symbols, std::size_t stride, rows out,
                  std::size_t count, stray rule = stray::is_wrong) {
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    read_row(moduli.modulus(i), symbols + i * stride, out.from(moduli.offset(i)), count, rule);
  }
}

/// Sets xs[c] to column c of a matrix of `height` limbs, or to minus that in the `negative` ones.
template <integer Int>
void write_integers(const_rows from, std::size_t height, Int* xs, std::size_t count,
                    column_mask negative = 0) {
  for (std::size_t c = 0; c < count; ++c) {
    assign_magnitude(
        xs[c], [from, c](std::size_t j) { return from[j][c]; }, height);
    negative ^= column_bit(detail::is_negative(xs[c]), c);
  }
  // Apart from the loop above, where random signs would defeat the branch predictor.
  for_each_column(negative, [xs](std::size_t c) { detail::negate(xs[c]); });
}

/// The inverse of read_row.
template <integer Symbol>
void write_row(const_rows from, std::size_t width, Symbol* symbols, std::size_t count) {
  if constexpr (!builtin_integer<Symbol> || capacity_bits<Symbol>() > limb_bits) {
    write_integers(from, width, symbols, count);
  } else if (count == tile_width) {
    for (std::size_t c = 0; c < tile_width; ++c) symbols[c] = static_cast<Symbol>(from.data[c]);
  } else {
    for (std::size_t c = 0; c < count; ++c) symbols[c] = static_cast<Symbol>(from.data[c]);
  }
}

/// The inverse of read_symbols.
template <integer Symbol>
void write_symbols(const alphabet& moduli, const_rows from, Symbol* symbols, std::size_t stride,
                   std::size_t count) {
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    write_row(from.from(moduli.offset(i)), moduli.width(i), symbols + i * stride, count);
  }
}

template <integer Symbol>
std::vector<Symbol> to_symbols(const alphabet& moduli, const limb* word) {
  std::vector<Symbol> symbols(moduli.size());
  write_symbols(moduli, {word, 1}, symbols.data(), 1, 1);
  return symbols;
}

/// Refuses a modulus that Symbol cannot hold.
template <integer Symbol>
std::vector<Symbol> to_moduli(const alphabet& moduli) {
  if constexpr (capacity_bits<Symbol>() < std::numeric_limits<std::size_t>::max()) {
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      require_fit<Symbol>("a modulus", moduli[i], "Symbol");
    }
  }
  return to_symbols<Symbol>(moduli, moduli.all_limbs().data());
}

// The two functions below hand `use` or `fill` the limbs of the caller's symbols. Symbols of 64
// bits are those limbs already, and are not copied.

template <integer Symbol, class Use>
decltype(auto) with_word(const alphabet& moduli, std::span<const Symbol> word, stray rule,
                         const Use& use) {
  require_length("the word", word.size(), moduli.size());
  if constexpr (std::same_as<Symbol, limb>) {
    return use(word.data());
  } else {
    word_buffer copy(moduli.limb_count());
    read_symbols(moduli, word.data(), 1, {copy.data(), 1}, 1, rule);
    return use(static_cast<const limb*>(copy.data()));
  }
}

template <integer Symbol, class Fill>
void fill_word(const alphabet& moduli, std::span<Symbol> word, const Fill& fill) {
  require_length("the word", word.size(), moduli.size());
  if constexpr (std::same_as<Symbol, limb>) {
    fill(word.data());
  } else {
    word_buffer copy(moduli.limb_count());
    fill(copy.data());
    write_symbols(moduli, {copy.data(), 1}, word.data(), 1, 1);
  }
}

/// Appends a caller's word as limbs. Refuses a symbol that is not below its modulus; name() then
/// says what the message calls the word.
template <integer Symbol, std::invocable Name>
void append_word(std::vector<limb>& words, const alphabet& moduli, std::span<const Symbol> word,
                 const Name& name) {
  if (word.size() != moduli.size()) require_length(name().c_str(), word.size(), moduli.size());
  words.resize(words.size() + moduli.limb_count());
  limb* out = words.data() + words.size() - moduli.limb_count();
  read_symbols(moduli, word.data(), 1, {out, 1}, 1, stray::is_invalid);
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (std::is_lt(compare(moduli.symbol(out, i), moduli.modulus(i)))) continue;
    checked_below(sentence({name(), "[", i, "]"}), word[i], moduli[i]);
  }
}

template <integer Symbol>
std::vector<alphabet> to_groups(const std::vector<std::vector<Symbol>>& groups) {
  std::vector<alphabet> lists;
  lists.reserve(groups.size());
  for (const auto& group : groups)
    lists.push_back(to_alphabet(group, sentence({"groups[", lists.size(), "]"}).c_str()));
  return lists;
}

}  // namespace intcodes::detail

// The border between the user's types and the limbs that the library works on.
#pragma once

#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/arith/integer.hpp>
#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes {

/// A read-only argument: a std::span<const T> that also takes a braced list.
template <class T>
class view : public std::span<const T> {
 public:
  using std::span<const T>::span;  // NOLINT(modernize-use-equals-default): a false alarm
  // NOLINTBEGIN(google-explicit-constructor): it is made by conversion at a call.
  view(std::span<const T> items) : std::span<const T>(items) {}
  view(std::initializer_list<T> items) : std::span<const T>(items.begin(), items.size()) {}
  // NOLINTEND(google-explicit-constructor)
};

namespace detail {

/// Refuses a negative value or one below `least`.
template <integer T>
natural checked_natural(phrase name, const T& x, limb least = 0) {
  natural value = to_natural(x);
  if (is_negative(x) || value < least) {
    reject(
        {name, " = ", is_negative(x) ? "-" : "", value, "; it must be at least ", natural(least)});
  }
  return value;
}

/// Refuses a value outside [0, bound).
template <integer T>
natural checked_below(phrase name, const T& x, const natural& bound) {
  natural value = to_natural(x);
  if (is_negative(x) || value >= bound) {
    reject({name, " = ", is_negative(x) ? "-" : "", value, "; it must be at least 0 and below ",
            bound});
  }
  return value;
}

template <integer T>
void require_fit(const char* name, const natural& value, const char* type) {
  if (value.bits() > capacity_bits<T>()) {
    reject({name, " needs ", value.bits(), " bits, and ", type, " has ", capacity_bits<T>()});
  }
}

template <integer Symbol>
alphabet to_alphabet(const std::vector<Symbol>& moduli, const char* name = "moduli") {
  if (moduli.empty()) reject({name, " is empty; at least one modulus is needed"});
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    if (moduli[i] < 2) checked_natural(sentence({name, "[", i, "]"}), moduli[i], 2);
  }
  if constexpr (capacity_bits<Symbol>() <= limb_bits && builtin_integer<Symbol>) {
    return alphabet({moduli.begin(), moduli.end()});
  } else {
    alphabet result;
    for (const Symbol& q : moduli) result.push_back(magnitude<Symbol>(q).view());
    return result;
  }
}

/// What becomes of a symbol that is negative, or too long for the limbs of its position.
enum class stray {
  is_wrong,    ///< in a received word; but one in (-q, 0) is a centred residue
  is_invalid,  ///< in the definition of a code, whose caller will refuse it
  is_reduced,
};

template <integer Symbol>
void read_symbol(const Symbol& symbol, limbs modulus, stray rule, limb* out, std::size_t stride) {
  const magnitude<Symbol> value(symbol);
  const rows slot{out, stride};
  if (!is_negative(symbol) && value.view().size() <= modulus.size()) {
    write_column(slot, 0, modulus.size(), value.view());
  } else if (rule == stray::is_invalid ||
             (rule == stray::is_wrong && std::is_gteq(compare(value.view(), modulus)))) {
    // All ones is below no modulus.
    for (std::size_t j = 0; j < modulus.size(); ++j) *slot[j] = all_ones;
  } else {
    const natural q(modulus);
    const natural rest = natural(value.view()) % q;
    write_column(slot, 0, modulus.size(), is_negative(symbol) ? subtract_mod(0, rest, q) : rest);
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

/// Sets xs[c] to column c of a matrix of `height` limbs.
template <integer Int>
void write_integers(const_rows from, std::size_t height, Int* xs, std::size_t count) {
  for (std::size_t c = 0; c < count; ++c) {
    assign(
        xs[c], [from, c](std::size_t j) { return from[j][c]; }, height);
  }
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

/// Writes xs[c] into column c. Returns the columns that are negative or longer than `height`.
template <integer Int>
column_mask read_integers(const Int* xs, rows out, std::size_t height, std::size_t count) {
  column_mask unfit = 0;
  const auto put = [&](std::size_t c, auto value) {
    unfit |= column_bit(is_negative(xs[c]) || value.size() > height, c);
    for (std::size_t j = 0; j < height; ++j) out[j][c] = j < value.size() ? value[j] : 0;
  };
  for (std::size_t c = 0; c < count; ++c) {
    if constexpr (has_limb_access<Int>) {
      put(c, limb_access<Int>::view(xs[c]));
    } else {
      put(c, magnitude<Int>(xs[c]).view());
    }
  }
  return unfit;
}

template <integer Symbol>
std::vector<Symbol> to_symbols(const alphabet& moduli, const limb* word) {
  std::vector<Symbol> symbols(moduli.size());
  write_symbols(moduli, {word, 1}, symbols.data(), 1, 1);
  return symbols;
}

template <integer Symbol>
std::vector<Symbol> to_moduli(const alphabet& moduli) {
  if constexpr (capacity_bits<Symbol>() < std::numeric_limits<std::size_t>::max()) {
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      require_fit<Symbol>("a modulus", moduli[i], "Symbol");
    }
  }
  return to_symbols<Symbol>(moduli, moduli.all_limbs().data());
}

// The four functions below hand `use` or `fill` the limbs of the caller's symbols. Symbols of 64
// bits are those limbs already, and are not copied.

template <integer Symbol, class Use>
decltype(auto) with_word(const alphabet& moduli, std::span<const Symbol> word, stray rule,
                         const Use& use) {
  require_length("the word", word.size(), moduli.size());
  if constexpr (std::same_as<Symbol, limb>) {
    return use(word.data());
  } else {
    word_buffer copy(moduli.height());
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
    word_buffer copy(moduli.height());
    fill(copy.data());
    write_symbols(moduli, {copy.data(), 1}, word.data(), 1, 1);
  }
}

template <integer Symbol, class Use>
void with_tile(const alphabet& moduli, const Symbol* symbols, std::size_t stride, std::size_t count,
               stray rule, const Use& use) {
  if constexpr (std::same_as<Symbol, limb>) {
    use(const_rows{symbols, stride});
  } else {
    tile copy(moduli.height());
    read_symbols(moduli, symbols, stride, copy.all(), count, rule);
    use(const_rows(copy.all()));
  }
}

template <integer Symbol, class Fill>
void fill_tile(const alphabet& moduli, Symbol* symbols, std::size_t stride, std::size_t count,
               const Fill& fill) {
  if constexpr (std::same_as<Symbol, limb>) {
    fill(rows{symbols, stride});
  } else {
    tile copy(moduli.height());
    fill(copy.all());
    write_symbols(moduli, copy.all(), symbols, stride, count);
  }
}

inline void require_batch(std::size_t symbols, std::size_t length, std::size_t count) {
  if (symbols != length * count) {
    reject({"the batch has ", symbols, " symbols; ", count, " words of length ", length, " need ",
            length * count});
  }
}

/// Lets the library's free functions reach the engine inside a public class.
struct access {
  template <class Object>
  static auto engine(const Object& object) -> decltype(object.engine()) {
    return object.engine();
  }
  template <class Object>
  static auto handle(const Object& object) -> decltype(object.handle()) {
    return object.handle();
  }
  template <class Object, class... Arguments>
  static Object make(Arguments&&... arguments) {
    return Object(std::forward<Arguments>(arguments)...);
  }
};

}  // namespace detail
}  // namespace intcodes

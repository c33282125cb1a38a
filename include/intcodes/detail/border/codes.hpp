// Turns any integer_code into the code_handle that the engine works on, and picks the integer types
// of the results.
//
// A code of the library has a handle already. A user's own type has only moduli(), size() and
// encode(), and is wrapped in a codec that works by listing its words.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/code_concept.hpp>
#include <intcodes/detail/border/symbols.hpp>
#include <intcodes/detail/families/table/entry.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// A code of the library, which has a handle.
template <class Code>
concept knows_itself = requires(const Code& code) {
  access::handle(code);
};

template <integer_code Code>
using size_type_of = std::remove_cvref_t<decltype(std::declval<const Code&>().size())>;

/// The type of weights and messages in results. For a user's type, N need not fit size()'s type.
template <integer_code Code>
using int_of = std::conditional_t<knows_itself<Code>, size_type_of<Code>, default_int>;

/// The type of the symbols that encode() returns.
template <integer_code Code>
using symbol_of =
    entry_of<decltype(std::declval<const Code&>().encode(std::declval<const Code&>().size()))>;

template <integer_code Code>
using word_of = std::vector<symbol_of<Code>>;

/// The positions at which two words differ. Refuses words of different lengths.
template <integer_list Word>
positions disagreements(const Word& a, const Word& b) {
  require_length("the second word", std::size(b), std::size(a));
  positions differ;
  for (std::size_t i = 0; i < std::size(a); ++i) {
    if (a[i] != b[i]) differ.push_back(i);
  }
  return differ;
}

template <integer_list List>
std::vector<entry_of<List>> to_vector(const List& list) {
  return {std::begin(list), std::end(list)};
}

/// A user's type, as a codec. Every word that it encodes is checked.
template <integer_code Code>
code_handle wrap(const std::shared_ptr<const Code>& code) {
  const auto encode = [code](const alphabet& moduli, limbs message, limb* word) {
    const auto symbols = to_vector(code->encode(to_integer<size_type_of<Code>>(message)));
    require_length("the result of encode", symbols.size(), moduli.size());
    // A stray symbol is stored as one that is not below its modulus. checked_below then throws,
    // with the value that the user gave.
    read_symbols(moduli, symbols.data(), 1, {word, 1}, 1, stray::is_invalid);
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      if (std::is_lt(compare(moduli.symbol(word, i), moduli.modulus(i)))) continue;
      checked_below(sentence({"symbol ", i, " of encode(", message, ")"}), symbols[i], moduli[i]);
    }
  };
  return make_user_code(to_alphabet(to_vector(code->moduli())),
                        checked_natural("size()", code->size(), 1), encode);
}

/// A handle that may refer to `code`, and must not outlive it.
template <integer_code Code>
code_handle borrow(const Code& code) {
  if constexpr (knows_itself<Code>) {
    return access::handle(code);
  } else {
    // A shared_ptr that owns nothing.
    return wrap(std::shared_ptr<const Code>(std::shared_ptr<void>(), &code));
  }
}

/// A handle that owns what it needs.
template <integer_code Code>
code_handle keep(const Code& code) {
  if constexpr (knows_itself<Code>) {
    return access::handle(code);
  } else {
    return wrap(share<const Code>(code));
  }
}

/// The symbol type for a code with messages of type Int that holds the symbols of all `Codes`.
template <integer Int, integer_code... Codes>
using common_symbol =
    std::conditional_t<(std::same_as<symbol_of<Codes>, std::uint32_t> && ...), std::uint32_t,
                       std::conditional_t<((capacity_bits<symbol_of<Codes>>() <= limb_bits) && ...),
                                          std::uint64_t, Int>>;

/// The integer type that holds the most bits; the first of equals.
template <integer First, integer... Rest>
struct widest {
  using type = First;
};
template <integer First, integer Second, integer... Rest>
struct widest<First, Second, Rest...>
    : widest<std::conditional_t<(capacity_bits<Second>() > capacity_bits<First>()), Second, First>,
             Rest...> {};

/// The widest message type of the codes.
template <integer_code... Codes>
using common_int = typename widest<int_of<Codes>...>::type;

/// Result<Int, Symbol>, with the types that suit a code made from `Codes`.
template <template <class, class> class Result, integer_code... Codes>
using made_from = Result<common_int<Codes...>, common_symbol<common_int<Codes...>, Codes...>>;

}  // namespace intcodes::detail

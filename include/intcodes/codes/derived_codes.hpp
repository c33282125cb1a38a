// Puncturing and shortening.
#pragma once

#include <vector>

#include <intcodes/codes/product_code.hpp>
#include <intcodes/codes/residue_code.hpp>
#include <intcodes/detail/border/shortening.hpp>

namespace intcodes {

/// Punct(C, I): the words without the positions in `set`.
///
/// The words are numbered in the order in which the original code first gives
/// them. CR codes and their products are handled by structure, at any size. Other codes are listed,
/// up to 2^23 words; beyond that, puncturing still works wherever the decoder can fill the gap.
template <integer_code Code>
[[nodiscard]] detail::made_from<any_code, Code> puncture(const Code& code, const positions& set) {
  const detail::code_handle handle = detail::keep(code);
  return detail::access::make<detail::made_from<any_code, Code>>(
      detail::punctured(handle, handle->moduli().checked("the set", set)));
}

/// Short(C, I, a): the words that have symbols[k] at position set[k]. Throws if there are none.
/// The order and the cost are as for puncture().
template <integer_code Code>
[[nodiscard]] detail::made_from<any_code, Code> shorten(
    const Code& code, const positions& set, const std::vector<detail::symbol_of<Code>>& symbols) {
  return detail::access::make<detail::made_from<any_code, Code>>(
      detail::shorten(code, set, symbols, false));
}

/// Short*(C, I, a): the same words, without those positions. The cost is as for puncture().
template <integer_code Code>
[[nodiscard]] detail::made_from<any_code, Code> shorten_and_puncture(
    const Code& code, const positions& set, const std::vector<detail::symbol_of<Code>>& symbols) {
  return detail::access::make<detail::made_from<any_code, Code>>(
      detail::shorten(code, set, symbols, true));
}

}  // namespace intcodes

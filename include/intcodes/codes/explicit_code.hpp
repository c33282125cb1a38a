// A code given as a list of its words.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/codes/any_code.hpp>
#include <intcodes/detail/families/table/entry.hpp>

namespace intcodes {

/// Any set of words, on any moduli. Message m is the m-th word of the list.
///
/// A clean word is decoded by hashing, and a damaged one in O(K n), up to half the weighted or half
/// the Hamming distance. Those distances are computed when they are first needed.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class explicit_code : public any_code<Int, Symbol> {
 public:
  /// Needs at least one word, and no word twice. O(K n).
  explicit_code(const std::vector<Symbol>& moduli,
                const std::vector<std::vector<Symbol>>& codewords)
      : any_code<Int, Symbol>(make(detail::to_alphabet(moduli), codewords)) {}

 private:
  static detail::code_handle make(const detail::alphabet& moduli,
                                  const std::vector<std::vector<Symbol>>& codewords) {
    std::vector<detail::limb> words;
    for (std::size_t m = 0; m < codewords.size(); ++m) {
      detail::append_word<Symbol>(words, moduli, codewords[m], [m] {
        return detail::sentence({"codewords[", m, "]"});
      });
    }
    return detail::make_explicit(moduli, std::move(words));
  }
};

}  // namespace intcodes

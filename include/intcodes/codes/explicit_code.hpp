// A code given as a list of its words.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/codes/any_code.hpp>

namespace intcodes {
namespace detail {

class explicit_codec final : public table_codec {
 public:
  /// `words` lie end to end. If they are residues, `integers` may say of what.
  explicit_codec(const alphabet& moduli, std::vector<limb> words, std::vector<limb> integers = {})
      : table_codec(moduli, words.size() / moduli.height()), integers_(std::move(integers)) {
    if (words.empty()) reject({"the list is empty; a code needs at least one word"});
    if (size() >= UINT32_MAX) reject({"the list has ", size(), " words; the limit is 2^32 - 2"});
    adopt(std::make_shared<const codebook>(moduli.height(), std::move(words)));
  }

  void encode(limbs message, limb* word) const override {
    std::copy_n((*given_book())[limb_at(message, 0)], moduli().height(), word);
  }

  [[nodiscard]] bool lists_integers() const { return !integers_.empty(); }
  [[nodiscard]] limbs integer(std::size_t message) const {
    const std::size_t height = integers_.size() / size().low();
    return limbs(integers_).subspan(message * height, height);
  }

 private:
  std::vector<limb> integers_;
};

inline code_handle make_explicit(const alphabet& moduli, std::vector<limb> words,
                                 std::vector<limb> integers = {}) {
  return make_handle<table_structure>(
      std::make_shared<explicit_codec>(moduli, std::move(words), std::move(integers)));
}

/// Appends a caller's word as limbs. Refuses a symbol that is not below its modulus.
template <integer Symbol, std::invocable Name>
void append_word(std::vector<limb>& words, const alphabet& moduli, std::span<const Symbol> word,
                 const Name& name) {
  if (word.size() != moduli.size()) require_length(name().c_str(), word.size(), moduli.size());
  words.resize(words.size() + moduli.height());
  limb* out = words.data() + words.size() - moduli.height();
  read_symbols(moduli, word.data(), 1, {out, 1}, 1, stray::is_invalid);
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (std::is_lt(compare(moduli.symbol(out, i), moduli.modulus(i)))) continue;
    checked_below(sentence({name(), "[", i, "]"}), word[i], moduli[i]);
  }
}

}  // namespace detail

/// Any set of words, on any moduli. Message m is the m-th word of the list.
///
/// A clean word is decoded by hashing, and a damaged one in O(K n), up to half the weighted or half
/// the Hamming distance. Those distances are computed when they are first needed.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class explicit_code : public any_code<Int, Symbol> {
 public:
  /// Needs at least one word, and no word twice.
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

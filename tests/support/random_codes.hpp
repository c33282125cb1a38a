// Random small codes of every kind.
#pragma once

#include "brute_force.hpp"

namespace test {

class code_maker {
 public:
  static constexpr int kinds = 12;

  explicit code_maker(generator& random) : random_(random) {}

  /// A code of the given kind, with 2 to `most_words` words and at most `most_length` positions.
  any_code make(int kind, std::size_t most_length = 10, u64 most_words = 250);

  /// A code of one word, of any family, with `depth` levels of such codes inside it.
  any_code one_word(int depth);

  ic::tamo_barg_code<> tamo_barg();

  /// Checks that overlap at random.
  ic::check_layout layout(std::size_t n);

 private:
  word any_moduli(std::size_t n);

  Int size_up_to(const Int& bound, u64 most_words);
  any_code part(std::size_t most_length, u64 most_words);

  any_code listed(std::size_t n, u64 most_words, bool residues_only);

  any_code matrix(std::size_t n, u64 most_words);

  any_code concatenated(std::size_t most_length, u64 most_words);

  any_code derived(std::size_t most_length, u64 most_words);

  any_code attempt(int kind, std::size_t most_length, u64 most_words);

  generator& random_;
};

}  // namespace test

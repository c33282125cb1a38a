// The modes in which every code decodes.
#pragma once

#include <intcodes/types/requirements.hpp>

namespace intcodes {

/// Which damage a decoder undoes. Beyond that it fails; it never guesses.
enum class decode_mode {
  automatic,    ///< the weighted radius, or failing that the Hamming one; see decoded::ambiguous
  weighted,     ///< wrong positions whose weight is within the weighted radius
  hamming,      ///< wrong positions whose number is within the Hamming radius
  detect_only,  ///< none: a word with a wrong symbol fails
  /// the fewest wrong positions that explain the word, if just one codeword is that near. Beyond
  /// the Hamming radius, an accident must also have a chance below 2^-32; in a product, for each
  /// factor. A symbol outside its range costs what an erasure does. The search takes about 0.3 s at
  /// most, and then fails as `unfinished`
  nearest,
};

}  // namespace intcodes

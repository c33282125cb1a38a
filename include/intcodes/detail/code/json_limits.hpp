// The limits on a description of a code. docs/formats.md states them.
//
// They let the reader refuse a hostile text before it has taken much time, memory or stack. The
// writer keeps them too, so that whatever it writes can be read.
#pragma once

#include <algorithm>
#include <cstddef>

#include <intcodes/detail/crt/alphabet.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Each code is an object, and reading one within another takes a few frames of the stack.
inline constexpr std::size_t max_nested_objects = 100;
/// Objects and lists together. A product takes one of each, and the innermost code a list of lists.
inline constexpr std::size_t max_json_depth = 2 * max_nested_objects + 1;
/// Numbers, strings, lists and objects. Each may take about a hundred bytes while it is read.
inline constexpr std::size_t max_json_values = 16'000'000;
/// The characters of one number.
inline constexpr std::size_t max_digits = 4'000'000;

/// For a code of type "residue". Sorting out shared factors takes about one gcd for each position
/// and each different modulus. The limits keep that to seconds. They allow 10,000 moduli of any
/// kind, and more if they repeat.
inline void require_residue_length(const alphabet& moduli) {
  constexpr std::size_t max_length = 100'000;
  constexpr std::size_t max_gcds = 100'000'000;
  const positions order = moduli.ascending(moduli.all());
  std::size_t different = 1;
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (std::is_neq(compare(moduli.modulus(order[k - 1]), moduli.modulus(order[k])))) ++different;
  }
  if (const std::size_t most = std::min(max_length, max_gcds / different); order.size() > most) {
    reject({"a residue code has ", order.size(), " moduli; with ", different,
            " different ones, the limit of a description is ", most});
  }
}

INTCODES_END_COLD
}  // namespace intcodes::detail

// Conversions for tests of the limb arithmetic. They avoid the library's own.
#pragma once

#include "support.hpp"

namespace test {

using ic::detail::natural;

inline natural nat(const Int& x) {
  word limbs;
  export_bits(x, std::back_inserter(limbs), 64, false);
  return natural(ic::detail::limbs(limbs));
}

inline Int big(const natural& x) { return from_words({x.view().begin(), x.view().end()}); }

/// A number of exactly `size` limbs: random, all ones, or runs of extreme limbs.
inline Int operand(generator& random, std::size_t size, int style) {
  word limbs(size);
  for (u64& limb : limbs) {
    const word extremes{0, 0, 1, UINT64_MAX, UINT64_MAX, u64{1} << 63};
    limb = style == 1 ? UINT64_MAX : random.next();
    if (style == 2) limb = extremes[static_cast<std::size_t>(limb % extremes.size())];
  }
  if (size != 0 && limbs.back() == 0) limbs.back() = 1;
  return from_words(limbs);
}

}  // namespace test

// The little that the examples do with fractions.
#pragma once

#include <string>

#include <intcodes/core/text.hpp>
#include <intcodes/decode/fraction.hpp>

#include "matrix.hpp"

namespace examples {

using fraction = intcodes::fraction<Int>;

/// The gcd, which is not negative. One division comes first, since Boost's gcd of a long number and
/// a short one takes a pass over the long one for every bit or two.
inline Int common_factor(const Int& a, const Int& b) {
  Int longer = abs(a);
  Int shorter = abs(b);
  if (longer < shorter) longer.swap(shorter);
  return shorter == 0 ? longer : Int(gcd(shorter, Int(longer % shorter)));
}

/// Makes `common` the least common multiple of the two, which are positive. Most denominators
/// divide it already, and that is much cheaper to see than a gcd.
inline void make_multiple(Int& common, const Int& denominator) {
  const Int rest = common % denominator;
  if (rest != 0) common *= denominator / common_factor(rest, denominator);
}

/// x times a multiple of its denominator.
inline Int numerator_over(const Int& common, const fraction& x) {
  return x.numerator * (common / x.denominator);
}

/// As p/q, or as p if it is whole.
inline std::string written(const fraction& x) {
  std::string text = intcodes::to_string(x.numerator);
  if (x.denominator != 1) text.append("/").append(intcodes::to_string(x.denominator));
  return text;
}

}  // namespace examples

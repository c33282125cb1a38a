// Reads a real locality.
#pragma once

#include <optional>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/limbs/double_bits.hpp>

namespace intcodes::detail {

/// The locality that a user gave, as a finite number that is not negative, or nothing if it asks
/// for none.
inline std::optional<double> checked_locality(const double& locality) {
  const double_bits given(locality);
  if (given.is_nan()) reject({"locality is not a number"});
  if (given.is_negative()) return 0;
  if (given.is_extreme()) return std::nullopt;
  return locality;
}

}  // namespace intcodes::detail

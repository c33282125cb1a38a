// A probability is judged by its bits. Under -Ofast a comparison may take a NaN for a number, and
// a subnormal number for zero.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include <intcodes/detail/numbers/reject.hpp>

namespace intcodes::detail {

/// At most the natural logarithm. Rejects all that is not strictly between 0 and 1.
inline double checked_log_probability(double probability) {
  const auto bits = std::bit_cast<std::uint64_t>(probability);
  if (bits == 0 || bits >= std::bit_cast<std::uint64_t>(1.0))
    reject({"error_probability must lie between 0 and 1"});
  constexpr double below_all_subnormals = -745;
  return bits < std::bit_cast<std::uint64_t>(std::numeric_limits<double>::min())
             ? below_all_subnormals
             : std::log(probability);
}

}  // namespace intcodes::detail

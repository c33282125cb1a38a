// A code as a list of checks: which positions protect each other, and against how many losses.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <cstddef>
#include <vector>

#include <intcodes/types/result.hpp>

namespace intcodes {

/// Some positions that survive distance - 1 losses by themselves.
struct parity_check {
  positions members;         ///< in any order
  std::size_t distance = 2;  ///< from 1 to the number of members

  /// Compares both fields.
  friend bool operator==(const parity_check&, const parity_check&) = default;
};

/// What design_from_checks must build. Checks may overlap in any way.
struct check_layout {
  std::size_t length = 0;              ///< the number of symbols; each must be in some check
  std::vector<parity_check> checks{};  ///< at most 64
  std::size_t distance = 0;            ///< a Hamming distance to prove, beyond what the checks give
  bool maximal = false;   ///< whether to prove that it recovers every pattern that it may
  std::size_t bits = 62;  ///< every modulus is below 2^bits, unless you give your own
};

}  // namespace intcodes

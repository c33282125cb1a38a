// What defines a matrix code.
#pragma once

#include <cstdint>
#include <vector>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/numbers/bigint.hpp>
#include <intcodes/types/check_layout.hpp>

namespace intcodes::detail {

/// What a description or a design may take to prove its distance: about half a minute.
inline constexpr std::uint64_t most_steps_for_a_proof = 4'000'000'000;

struct matrix_facts {
  alphabet moduli;
  alphabet reduce;                // symbol i is reduced modulo reduce[i] <= moduli[i]
  std::vector<natural> limits{};  // each digit is below its limit
  bigint_matrix rows{};           // one for each digit, with a column for each position
  std::vector<parity_check> checks{};
  /// For each check. Times this, its symbols are the residues of a small integer.
  std::vector<natural> multipliers{};
  /// A Hamming distance that the code has. If it is 0, the codec finds one when it needs it.
  std::size_t distance = 0;
};

}  // namespace intcodes::detail

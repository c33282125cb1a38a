// The columns of a generator matrix, joined by Chinese remaindering.
//
// On a run of positions with coprime moduli, let C_j be the integer that has the residues of row j.
// The symbols there are then the residues of one integer, the sum of a_j C_j.
#pragma once

#include <vector>

#include <intcodes/detail/families/matrix/check.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct matrix_run {
  positions members;
  shared_basis map;                     // on the numbers by which they are reduced
  std::size_t first_row;                // of their limbs in a word
  std::vector<natural> coefficients{};  // C_j
  natural range = 1;                    // the sum is below this
};

/// Cuts the positions into runs of at most `longest`. One that is not reduced by its own modulus
/// stays alone, and its residue may be shorter than its symbol.
inline std::vector<matrix_run> runs_of(const matrix_facts& code, std::size_t longest) {
  const std::size_t n = code.moduli.size();
  const auto is_plain = [&](std::size_t i) { return code.reduce[i] == code.moduli[i]; };
  std::vector<matrix_run> runs;
  for (std::size_t first = 0, last = 1; first < n; first = last++) {
    for (natural product = code.reduce[first]; last < n && last - first < longest &&
                                               is_plain(first) && is_plain(last) &&
                                               gcd(product, code.reduce[last]) == 1;)
      product *= code.reduce[last++];
    const positions members = position_range(first, last);
    matrix_run run{members, make_basis(code.reduce.select(members)), code.moduli.offset(first)};
    for (std::size_t j = 0; j < code.rows.size(); ++j) {
      run.coefficients.push_back(lift_entries(code.rows[j], members, *run.map));
      run.range += run.coefficients[j] * (code.limits[j] - 1);
    }
    runs.push_back(std::move(run));
  }
  return runs;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

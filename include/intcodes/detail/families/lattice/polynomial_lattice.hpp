// A basis for the polynomials of degree below s that take whole values at given points.
//
// Those with whole coefficients are only some of them: x (x - 1) / 2 is whole at every integer. A
// Tamo-Barg code stores only the values, so it can use them all, and gains as many times more
// words.
#pragma once

#include <cassert>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/lattice_reduction.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The integer nearest a / b.
inline bigint nearest_quotient(const bigint& a, const bigint& b) {
  return {(a.abs() * 2 + b.abs()) / (b.abs() * 2), a.negative() != b.negative()};
}

/// Clears a matrix of full column rank below its diagonal, by Euclid's algorithm on each column. It
/// only swaps rows and adds whole multiples of them, so its inverse operations are whole too.
inline void triangulate(bigint_matrix& m) {
  for (std::size_t j = 0; j < m[0].size(); ++j) {
    for (bool clear = false; !clear;) {
      for (std::size_t i = j + 1; i < m.size(); ++i) {
        if (!m[i][j].is_zero() && (m[j][j].is_zero() || m[i][j].abs() < m[j][j].abs()))
          m[i].swap(m[j]);
      }
      clear = true;
      for (std::size_t i = j + 1; i < m.size(); ++i) {
        subtract_row(m[i], m[j], nearest_quotient(m[i][j], m[j][j]));
        clear = clear && m[i][j].is_zero();
      }
    }
  }
}

struct polynomial_basis {
  bigint_matrix values;  // row j holds the values, at the points, of a polynomial of degree j
  natural denominator;   // a common one for their coefficients
};

/// Needs at least s different points, and s >= 1.
///
/// 1. Let V have the row 1, x, ..., x^(s-1) for each point x. The values of polynomials are the
///    rational combinations of its columns.
/// 2. Row operations give U V = R above rows of zeros, with R triangular, and U and U^-1 whole.
/// 3. So the columns of V R^-1 are the first s columns of U^-1. They are whole, and part of a basis
///    of all whole vectors. Hence every whole vector in their rational span is a whole combination.
inline polynomial_basis whole_polynomials(const std::vector<limb>& points, std::size_t s) {
  assert(1 <= s && s <= points.size());
  bigint_matrix r(points.size());
  bigint_matrix values(s);
  for (std::size_t g = 0; g < points.size(); ++g) {
    for (std::size_t j = 0; j < s; ++j) r[g].push_back(values[j].emplace_back(power(points[g], j)));
  }
  triangulate(r);
  // V R^-1, by substitution.
  for (std::size_t j = 0; j < s; ++j) {
    for (std::size_t i = 0; i < j; ++i) subtract_row(values[j], values[i], r[i][j]);
    for (bigint& value : values[j]) value = value / r[j][j];
  }
  return {values, r[s - 1][s - 1].abs()};
}

INTCODES_END_COLD
}  // namespace intcodes::detail

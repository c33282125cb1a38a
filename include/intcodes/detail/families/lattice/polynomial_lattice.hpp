// A basis for the polynomials of degree below s that take whole values at given points.
//
// Powers of lambda span only part of that lattice, and would lose the rest.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/detail/algebra/lattice_reduction.hpp>

namespace intcodes::detail {

/// The integer nearest a / b.
inline bigint nearest_quotient(const bigint& a, const bigint& b) {
  return {(a.abs() * 2 + b.abs()) / (b.abs() * 2), a.negative() != b.negative()};
}

/// Row operations of determinant +-1 that clear a matrix of full column rank below its diagonal.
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
  bigint_matrix values;  // a row for each polynomial; only the last has degree s - 1
  natural denominator;   // of all their coefficients
};

/// If U V = R is triangular for the Vandermonde matrix V, the columns of V R^-1 are whole, and span
/// every whole vector that the columns of V span over the rationals.
inline polynomial_basis whole_polynomials(const std::vector<limb>& points, std::size_t s) {
  bigint_matrix r(points.size());
  bigint_matrix values(s);
  for (std::size_t g = 0; g < points.size(); ++g) {
    for (std::size_t j = 0; j < s; ++j) r[g].push_back(values[j].emplace_back(power(points[g], j)));
  }
  triangulate(r);
  for (std::size_t j = 0; j < s; ++j) {
    for (std::size_t i = 0; i < j; ++i) subtract_row(values[j], values[i], r[i][j]);
    for (bigint& value : values[j]) value = value / r[j][j];
  }
  return {values, r[s - 1][s - 1].abs()};
}

}  // namespace intcodes::detail

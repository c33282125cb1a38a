// A short basis for the polynomials of degree below s that take whole values at given points.
//
// Powers of lambda are a long and skew basis of only part of that lattice, and lose about
// j log(lambda) bits for digit j. All arithmetic here is exact, so the result is the same anywhere.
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

/// LLL reduction in whole numbers, after de Weger. The last row is shortened but stays last.
class flag_reduction {
 public:
  explicit flag_reduction(bigint_matrix& vectors)
      : rows_(vectors), gram_(vectors.size() + 1, 1), mu_(vectors.size()) {
    for (std::size_t k = 0; k < vectors.size(); ++k) {
      for (std::size_t j = 0; j <= k; ++j) {
        bigint u;
        for (std::size_t i = 0; i < vectors[k].size(); ++i) u += vectors[k][i] * vectors[j][i];
        for (std::size_t i = 0; i < j; ++i)
          u = (gram_[i + 1] * u - mu_[k][i] * mu_[j][i]) / gram_[i];
        (j < k ? mu_[k].emplace_back() : gram_[k + 1]) = u;
      }
    }
  }

  void run() {
    for (std::size_t k = 1; k < rows_.size();) {
      for (std::size_t j = k; j-- != 0;) shorten(k, j);
      const bigint mu = mu_[k][k - 1];
      const bigint moved = gram_[k + 1] * gram_[k - 1] + mu * mu;
      if (k + 1 == rows_.size() || moved.abs() * 100 >= (gram_[k] * gram_[k]).abs() * 99) {
        ++k;
      } else {
        swap_down(k, moved / gram_[k]);
        k = std::max<std::size_t>(k - 1, 1);
      }
    }
  }

 private:
  void shorten(std::size_t k, std::size_t j) {
    const bigint times = nearest_quotient(mu_[k][j], gram_[j + 1]);
    subtract_row(rows_[k], rows_[j], times);
    subtract_row(mu_[k], mu_[j], times);
    mu_[k][j] += -times * gram_[j + 1];
  }

  void swap_down(std::size_t k, const bigint& new_gram) {
    const bigint mu = mu_[k][k - 1];
    rows_[k].swap(rows_[k - 1]);
    std::swap_ranges(mu_[k - 1].begin(), mu_[k - 1].end(), mu_[k].begin());
    for (std::size_t i = k + 1; i < rows_.size(); ++i) {
      const bigint t = mu_[i][k];
      mu_[i][k] = (gram_[k + 1] * mu_[i][k - 1] - mu * t) / gram_[k];
      mu_[i][k - 1] = (new_gram * t + mu * mu_[i][k]) / gram_[k + 1];
    }
    gram_[k] = new_gram;
  }

  bigint_matrix& rows_;
  std::vector<bigint> gram_;  // the Gram determinants of the first rows
  bigint_matrix mu_;          // the Gram-Schmidt coefficients, times those
};

struct polynomial_basis {
  bigint_matrix values;  // a row for each polynomial; only the last has degree s - 1
  natural denominator;   // of all their coefficients
};

/// If U V = R is triangular for the Vandermonde matrix V, the columns of V R^-1 are whole, and span
/// every whole vector that the columns of V span over the rationals.
inline polynomial_basis reduced_polynomials(const std::vector<limb>& points, std::size_t s) {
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
  flag_reduction(values).run();
  return {values, r[s - 1][s - 1].abs()};
}

}  // namespace intcodes::detail

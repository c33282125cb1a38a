// A bound on the determinant of a square matrix, and its determinant modulo a prime.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <intcodes/core/residue_map.hpp>
#include <intcodes/core/stop.hpp>

#include "matrix.hpp"

namespace examples {

/// Hadamard's bound, by rows or by columns, rounded up to a power of two.
inline Int determinant_bound(const matrix& a) {
  std::vector<Int> norms(2 * a.rows);
  for (std::size_t k = 0; k < a.values.size(); ++k) {
    const Int square = a.values[k] * a.values[k];
    norms[a.places[k] / a.rows] += square;
    norms[a.rows + a.places[k] % a.rows] += square;
  }
  Int by_rows = 1;
  Int by_columns = 1;
  for (std::size_t i = 0; i < a.rows; ++i) {
    by_rows *= norms[i];
    by_columns *= norms[a.rows + i];
  }
  const Int least = std::min(by_rows, by_columns);
  return least == 0 ? Int(0) : Int(1) << (msb(least) / 2 + 1);
}

/// Crout's elimination: each entry is one dot product, reduced once for every 1,024 terms.
class modular_elimination {
 public:
  using word = std::uint64_t;
  /// 1,024 products of two such numbers fit 128 bits.
  static constexpr std::size_t prime_bits = 59;

  modular_elimination(const matrix& a, word prime)
      : n_(a.rows), p_(prime), lower_(n_ * n_), upper_(n_ * n_) {
    std::vector<word> residues(a.values.size());
    intcodes::residue_map<>({prime}).reduce_batch(a.values, residues);
    for (std::size_t k = 0; k < residues.size(); ++k) lower_[a.places[k]] = residues[k];
  }

  /// The result is of no use if a stop was requested.
  word determinant(const intcodes::stop_token& stop) {
    word product = 1;
    for (std::size_t k = 0; k < n_ && !stop.stop_requested(); ++k) {
      for (std::size_t i = k; i < n_; ++i) row(i)[k] = remainder(row(i)[k], row(i), column(k), k);
      std::size_t pivot = k;
      while (pivot < n_ && row(pivot)[k] == 0) ++pivot;
      if (pivot == n_) return 0;
      if (pivot != k) {
        std::swap_ranges(row(k), row(k) + n_, row(pivot));
        product = p_ - product;
      }
      product = times(product, row(k)[k]);
      const word inverse = inverse_of(row(k)[k]);
      for (std::size_t j = k + 1; j < n_; ++j)
        column(j)[k] = times(remainder(row(k)[j], row(k), column(j), k), inverse);
    }
    return product;
  }

 private:
  __extension__ using wide = unsigned __int128;

  word* row(std::size_t i) { return &lower_[i * n_]; }
  word* column(std::size_t j) { return &upper_[j * n_]; }
  [[nodiscard]] word times(word a, word b) const { return static_cast<word>(wide{a} * b % p_); }

  [[nodiscard]] word inverse_of(word a) const {
    word power = 1;
    for (word exponent = p_ - 2; exponent != 0; exponent /= 2, a = times(a, a)) {
      if (exponent % 2 != 0) power = times(power, a);
    }
    return power;
  }

  /// entry - the sum of x[i] y[i].
  [[nodiscard]] word remainder(word entry, const word* x, const word* y, std::size_t count) const {
    for (std::size_t first = 0; first < count; first += 1024) {
      const std::size_t last = std::min(count, first + 1024);
      wide sum = 0;
#pragma GCC unroll 4
      for (std::size_t i = first; i < last; ++i) sum += wide{x[i]} * y[i];
      const auto taken = static_cast<word>(sum % p_);
      entry = entry - taken + (entry < taken ? p_ : 0);
    }
    return entry;
  }

  std::size_t n_;
  word p_;
  std::vector<word> lower_;  // starts as the matrix, and becomes L
  std::vector<word> upper_;  // the columns of U, whose diagonal is 1
};

}  // namespace examples

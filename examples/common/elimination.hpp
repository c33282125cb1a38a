// The minors of a square matrix A, or of A with one more column b: their bound, and their residues.
//
// Of A alone, that is det(A). With b, it is the determinants of A with b in place of each column in
// turn, and then det(A).
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <intcodes/arith/word_modulus.hpp>
#include <intcodes/types/stop.hpp>

#include "matrix.hpp"

namespace examples {

/// Hadamard's bound, by rows or by columns, rounded up to a power of two.
inline Int minor_bound(const matrix& a) {
  std::vector<Int> rows(a.rows);
  std::vector<Int> columns(a.columns);
  for (std::size_t k = 0; k < a.values.size(); ++k) {
    const Int square = a.values[k] * a.values[k];
    rows[a.places[k] / a.columns] += square;
    columns[a.places[k] % a.columns] += square;
  }
  if (a.columns > a.rows) columns.erase(std::min_element(columns.begin(), columns.end()));
  Int by_rows = 1;
  Int by_columns = 1;
  for (std::size_t i = 0; i < a.rows; ++i) {
    by_rows *= rows[i];
    by_columns *= columns[i];
  }
  const Int least = std::min(by_rows, by_columns);
  return least == 0 ? Int(0) : Int(1) << (msb(least) / 2 + 1);
}

/// Factors the matrix as L U modulo a prime, in Crout's order. Each entry of L and U is then one
/// dot product of a row of L with a column of U, so U is stored by columns.
class modular_elimination {
 public:
  using word = std::uint64_t;
  /// A product costs the same for any prime that fits a word, so the largest need the fewest jobs.
  static constexpr std::size_t prime_bits = 64;

  modular_elimination(const matrix& a, word prime)
      : n_(a.rows), width_(a.columns), p_(prime), lower_(n_ * width_), upper_(n_ * width_) {
    for (std::size_t k = 0; k < a.values.size(); ++k) lower_[a.places[k]] = p_.reduce(a.values[k]);
  }

  /// They are of no use if a stop was requested.
  std::vector<word> minors(const intcodes::stop_token& stop) {
    std::vector<word> found(width_ == n_ ? 1 : width_);
    // If a column of A depends on those before it, b takes its place. All the minors are then
    // multiples of the determinant of that matrix, by the weights of the dependence.
    std::optional<std::vector<word>> weights;
    for (std::size_t k = 0; k < n_; ++k) {
      if (stop.stop_requested()) return found;
      if (eliminate(k)) continue;
      if (width_ == n_ || weights) return found;
      weights = solution_for(k);
      for (word& weight : *weights) weight = p_.negate(weight);
      std::copy_n(column(n_), k, column(k));
      for (std::size_t i = k; i < n_; ++i) row(i)[k] = row(i)[n_];
      if (!eliminate(k)) return found;
    }
    if (!weights) weights = width_ == n_ ? std::vector<word>() : solution_for(n_);
    weights->push_back(1);
    for (std::size_t j = 0; j < weights->size(); ++j)
      found[j] = p_.multiply((*weights)[j], determinant_);
    return found;
  }

 private:
  word* row(std::size_t i) { return &lower_[i * width_]; }
  word* column(std::size_t j) { return upper_.data() + j * n_; }

  /// Makes column k of L and row k of U. Returns false if there is no pivot.
  bool eliminate(std::size_t k) {
    for (std::size_t i = k; i < n_; ++i) row(i)[k] = remainder(row(i)[k], row(i), column(k), k);
    std::size_t pivot = k;
    while (pivot < n_ && row(pivot)[k] == 0) ++pivot;
    if (pivot == n_) return false;
    if (pivot != k) {
      std::swap_ranges(row(k), row(k) + width_, row(pivot));
      determinant_ = p_.negate(determinant_);
    }
    determinant_ = p_.multiply(determinant_, row(k)[k]);
    const word inverse = p_.invert(row(k)[k]).value();
    for (std::size_t j = k + 1; j < width_; ++j)
      column(j)[k] = p_.multiply(remainder(row(k)[j], row(k), column(j), k), inverse);
    return true;
  }

  /// The weights with which the columns before column k sum to it.
  std::vector<word> solution_for(std::size_t k) {
    std::vector<word> x(column(k), column(k) + k);
    for (std::size_t j = k; j-- != 0;) {
      for (std::size_t i = 0; i < j; ++i) x[i] = p_.subtract(x[i], p_.multiply(column(j)[i], x[j]));
    }
    return x;
  }

  /// entry - the sum of x[i] y[i].
  [[nodiscard]] word remainder(word entry, const word* x, const word* y, std::size_t count) const {
    return p_.subtract(entry, p_.dot({x, count}, {y, count}));
  }

  std::size_t n_;
  std::size_t width_;
  intcodes::word_modulus p_;
  word determinant_ = 1;
  std::vector<word> lower_;  // starts as the matrix, and becomes L
  std::vector<word> upper_;  // the columns of U, whose diagonal is 1
};

}  // namespace examples

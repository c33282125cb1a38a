// Finds the common denominator of a few fractions x_1, ..., x_c from their residues, with fewer
// primes than any one of them takes.
//
// Write x_i = a_i / D, and v = (D, a_1, ..., a_c). A relation modulo W is a vector u of integers
// with u_0 + u_1 x_1 + ... + u_c x_c = 0 modulo W. Those form a lattice of determinant W.
// 1. It has c independent relations that hold exactly, which is u v = 0. If v has B bits, they have
//    about B / c bits each, since their determinant is the length of v.
// 2. Any other relation has u v >= W in size, so it has at least log W - B bits.
// 3. So once W has more than (1 + 1 / c) B bits, a reduced basis starts with c exact relations, and
//    ends with a much longer row. Their minor without the first column is D.
// A wrong residue modulo p leaves a p-th of the exact relations, and multiplies that minor by p.
//
// It is the dual of the lattice in C. Bright and A. Storjohann, "Vector rational number
// reconstruction" (2011). Its numbers are c + 1 times shorter, and it takes one prime at a time, so
// no reduction has more than a word to remove, and a later search goes on where the last one ended.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/lattice_reduction.hpp>
#include <intcodes/detail/erasures/box_reduction.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class relation_lattice {
 public:
  /// For c fractions, and W = 1.
  explicit relation_lattice(std::size_t c) : rows_(c + 1, std::vector<bigint>(c + 1)) {
    for (std::size_t k = 0; k <= c; ++k) rows_[k][k] = 1;
  }

  /// Multiplies W by a modulus coprime to it, and returns the steps that this took. A modulus that
  /// is no prime may be passed over.
  std::uint64_t add(const word_modulus& q, limbs residues) {
    const std::size_t n = rows_.size();
    std::vector<limb> sums(n);  // what each row gives modulo q
    for (std::size_t k = 0; k < n; ++k) {
      for (std::size_t i = 0; i < n; ++i) {
        const limb u = divide_by_word(nullptr, rows_[k][i].abs(), q);
        const limb term = i == 0 ? u : q.mul(u, residues[i - 1]);
        sums[k] = rows_[k][i].negative() ? q.sub(sums[k], term) : q.add(sums[k], term);
      }
    }
    const std::uint64_t steps = n * n * (10 + rows_.back()[0].abs().size());
    std::size_t pivot = 0;
    limb inverse = 0;
    while (pivot < n && (inverse = q.inverse(sums[pivot])) == 0) ++pivot;
    if (pivot == n) return steps;
    for (std::size_t k = 0; k < n; ++k) {
      if (k != pivot) subtract_row(rows_[k], rows_[pivot], natural(q.mul(sums[k], inverse)));
    }
    for (bigint& u : rows_[pivot]) u = u * natural(q.value());

    // A reduction that is cut short leaves a basis still. The limit is far above the usual.
    const std::uint64_t most = most_rounds * steps;
    search_budget budget({.budget = most});
    const box_scale cube(std::vector<natural>(n, 1));
    box_reduction(rows_, cube, budget).run();
    return steps + most - budget.left();
  }

  /// Whether the last row is so many bits longer than all the others.
  [[nodiscard]] bool has_gap(std::size_t bits) const {
    return bits_of(rows_.size() - 1, rows_.size()) >= bits_of(0, rows_.size() - 1) + bits;
  }

  /// The minor of step 3, without its sign, by Bareiss's elimination.
  [[nodiscard]] natural denominator() const {
    bigint_matrix m(rows_.begin(), rows_.end() - 1);
    bigint pivot = 1;
    for (std::size_t k = 0; k < m.size(); ++k) {
      for (std::size_t j = k + 1; j < m.size() && m[k][k + 1].is_zero(); ++j) m[k].swap(m[j]);
      if (m[k][k + 1].is_zero()) return 0;
      for (std::size_t j = k + 1; j < m.size(); ++j) {
        for (std::size_t i = k + 2; i <= m.size(); ++i)
          m[j][i] = (m[j][i] * m[k][k + 1] - m[j][k + 1] * m[k][i]) / pivot;
      }
      pivot = m[k][k + 1];
    }
    return pivot.abs();
  }

  /// If the first c rows are exact relations of v, the bits that the magnitudes in one of them have
  /// together, at most. Otherwise 0.
  [[nodiscard]] std::size_t relation_bits(const std::vector<bigint>& v) const {
    std::size_t most = 0;
    for (std::size_t k = 0; k + 1 < rows_.size(); ++k) {
      bigint product;
      natural length;
      for (std::size_t i = 0; i < v.size(); ++i) {
        product += rows_[k][i] * v[i];
        length += rows_[k][i].abs();
      }
      if (!product.is_zero()) return 0;
      most = std::max(most, length.bits());
    }
    return most;
  }

 private:
  static constexpr std::uint64_t most_rounds = 1000;

  /// The most bits of any number in rows [first, last).
  [[nodiscard]] std::size_t bits_of(std::size_t first, std::size_t last) const {
    std::size_t most = 0;
    for (std::size_t k = first; k < last; ++k) {
      for (const bigint& u : rows_[k]) most = std::max(most, u.abs().bits());
    }
    return most;
  }

  bigint_matrix rows_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Exact linear algebra for a matrix of integers with s rows and at least s columns.
//
// An unknown combination of the rows is given by some of its entries. Any s entries whose columns
// are independent determine the s coefficients. This file finds such columns, and inverts them.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/numbers/bigint.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>
#include <intcodes/types/result.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The inverse of a matrix, as numerators over one positive denominator.
struct exact_inverse {
  bigint_matrix numerators;
  natural denominator;
};

/// The inverse of a square matrix; nothing if it is singular. O(n^3).
///
/// This is Gauss-Jordan elimination on (m | identity) without fractions: each step divides by the
/// pivot before, and that division is exact. See E. H. Bareiss, "Sylvester's identity and multistep
/// integer-preserving Gaussian elimination", Mathematics of Computation 22 (1968).
inline std::optional<exact_inverse> invert(bigint_matrix m) {
  const std::size_t n = m.size();
  for (std::size_t i = 0; i < n; ++i) {
    m[i].resize(2 * n);
    m[i][n + i] = 1;
  }
  bigint previous = 1;
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = k;
    while (pivot < n && m[pivot][k].is_zero()) ++pivot;
    if (pivot == n) return std::nullopt;
    m[k].swap(m[pivot]);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = k + 1; i != k && j < 2 * n; ++j) {
        m[i][j] = (m[k][k] * m[i][j] - m[i][k] * m[k][j]) / previous;
      }
    }
    previous = m[k][k];
  }
  // The right half is the inverse times the last pivot.
  for (std::vector<bigint>& row : m) {
    for (std::size_t j = 0; j < n; ++j) row[j] = previous.negative() ? -row[n + j] : row[n + j];
    row.resize(n);
  }
  return exact_inverse{std::move(m), previous.abs()};
}

/// The inverse of the Vandermonde matrix whose row c is 1, points[c], points[c]^2, ... The points
/// must differ. O(n^2).
///
/// Column c holds the coefficients of the polynomial that is 1 at points[c] and 0 at the others. By
/// Lagrange's formula, that is the product of x - point over the others, divided by its value at
/// points[c].
inline exact_inverse invert_powers(const std::vector<bigint>& points) {
  const std::size_t n = points.size();
  std::vector<bigint> all{1};        // the product of x - point, the highest coefficient first
  std::vector<bigint> values(n, 1);  // the divisor in Lagrange's formula, for each point
  exact_inverse inverse{bigint_matrix(n, std::vector<bigint>(n)), 1};
  for (std::size_t c = 0; c < n; ++c) {
    all.emplace_back();
    for (std::size_t j = c + 1; j != 0; --j) all[j] += -points[c] * all[j - 1];
    for (std::size_t k = 0; k < n; ++k) {
      if (k != c) values[c] = values[c] * (points[c] - points[k]);
    }
    inverse.denominator = lcm(inverse.denominator, values[c].abs());
  }
  for (std::size_t c = 0; c < n; ++c) {
    const bigint scale = bigint(inverse.denominator) / values[c];
    bigint coefficient;  // of all / (x - points[c]), by Horner's rule
    for (std::size_t j = 0; j < n; ++j) {
      coefficient = coefficient * points[c] + all[j];
      inverse.numerators[n - 1 - j][c] = coefficient * scale;
    }
  }
  return inverse;
}

/// A prime of 64 bits, far from those that are chosen as moduli.
inline constexpr limb prime_for_ranks = 0xC2B2'AE3D'27D4'EB4F;

/// The candidates, in their order, whose vector is independent of those before it, modulo a prime.
inline positions independent_modulo(const word_modulus& prime,
                                    const std::vector<std::vector<limb>>& vectors,
                                    const positions& candidates) {
  positions chosen;
  // The chosen vectors after elimination. The last entry that is not 0 is the pivot of each.
  std::vector<std::vector<limb>> echelon;
  for (const std::size_t k : candidates) {
    std::vector<limb> rest = vectors[k];
    for (const std::vector<limb>& earlier : echelon) {
      const std::size_t pivot = trimmed(earlier).size() - 1;
      const limb factor = rest[pivot];
      for (std::size_t j = 0; factor != 0 && j < rest.size(); ++j)
        rest[j] = prime.sub(prime.mul(rest[j], earlier[pivot]), prime.mul(earlier[j], factor));
    }
    if (trimmed(rest).empty()) continue;
    echelon.push_back(std::move(rest));
    chosen.push_back(k);
    if (chosen.size() == vectors[k].size()) break;
  }
  return chosen;
}

/// Chooses and inverts s columns of a matrix with s rows. It borrows the matrix, which must have a
/// row, and may be shared between threads.
class column_solver {
 public:
  explicit column_solver(const bigint_matrix& forms) : forms_(forms) {
    assert(!forms.empty());
    for (std::size_t g = 0; g < forms[0].size(); ++g) {
      bigint expected = 1;
      residues_.emplace_back();
      for (const std::vector<bigint>& form : forms) {
        residues_.back().push_back(form[g].mod(prime_.value()).low());
        is_vandermonde_ = is_vandermonde_ && form[g] == expected;
        if (is_vandermonde_ && forms.size() > 1) expected = expected * forms[1][g];
      }
      for (std::size_t h = 0; is_vandermonde_ && forms.size() > 1 && h < g; ++h)
        is_vandermonde_ = forms[1][h] != forms[1][g];
    }
  }

  /// About how many steps of a search budget `independent` takes.
  [[nodiscard]] std::uint64_t cost() const {
    return is_vandermonde_ ? 0 : residues_.size() * forms_.size() * forms_.size() / 3;
  }

  /// The first s of the candidate columns that are independent, in their order; nothing if it finds
  /// fewer. It works modulo a prime of 64 bits. So the columns that it returns are independent for
  /// sure, and it overlooks others only if that prime divides their determinant.
  [[nodiscard]] std::optional<positions> independent(const positions& candidates) const {
    const std::size_t s = forms_.size();
    if (candidates.size() < s) return std::nullopt;
    positions first(candidates.begin(), candidates.begin() + static_cast<std::ptrdiff_t>(s));
    if (is_vandermonde_ || recall(first)) return first;
    positions chosen = independent_modulo(prime_, residues_, candidates);
    if (chosen.size() < s) return std::nullopt;
    return chosen;
  }

  /// Row j, over the denominator, turns the entries at `chosen` into coefficient j. Null if those
  /// columns are dependent. The last few answers are kept, since damage tends to stay where it is.
  [[nodiscard]] std::shared_ptr<const exact_inverse> inverse_on(const positions& chosen) const {
    if (auto known = recall(chosen)) return known;
    bigint_matrix square(chosen.size());
    std::vector<bigint> points;
    for (std::size_t c = 0; c < chosen.size(); ++c) {
      for (const std::vector<bigint>& form : forms_) square[c].push_back(form[chosen[c]]);
      points.push_back(square[c][std::min<std::size_t>(1, chosen.size() - 1)]);
    }
    std::optional<exact_inverse> inverse =
        is_vandermonde_ ? invert_powers(points) : invert(std::move(square));
    if (!inverse) return nullptr;
    auto made = share<const exact_inverse>(std::move(*inverse));
    const std::scoped_lock lock(mutex_);
    // The very first stays, since it is the one that undamaged words use.
    if (recent_.size() == inverses_kept) recent_.erase(recent_.begin() + 1);
    recent_.emplace_back(chosen, made);
    return made;
  }

 private:
  /// Enough for the few patterns of damage that alternate in a batch.
  static constexpr std::size_t inverses_kept = 8;

  [[nodiscard]] std::shared_ptr<const exact_inverse> recall(const positions& chosen) const {
    const std::scoped_lock lock(mutex_);
    for (const auto& [columns, inverse] : recent_) {
      if (columns == chosen) return inverse;
    }
    return nullptr;
  }

  const bigint_matrix& forms_;
  word_modulus prime_{prime_for_ranks};
  std::vector<std::vector<limb>> residues_;  // each column, modulo the prime
  // Whether column g is 1, x_g, x_g^2, ... for different x_g. Then any s columns are independent.
  bool is_vandermonde_ = true;
  mutable std::mutex mutex_;
  mutable std::vector<std::pair<positions, std::shared_ptr<const exact_inverse>>> recent_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

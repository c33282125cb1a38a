// Decides in exact arithmetic whether R is the reduced row echelon form of A. It trusts no worker.
//
// 1. R is in reduced row echelon form, with r rows.
// 2. Each row of A is the sum of the rows of R, weighted by its own entries in their pivot columns.
//    So the row space of R contains that of A.
// 3. A has rank r modulo some prime, and so at least r over the rationals.
// The two spaces are then equal, and a space has only one basis in that form. Without step 3, a
// liar could pass off the identity.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "../common/fractions.hpp"
#include "sparse_elimination.hpp"

namespace examples {

/// The nonzero entries by increasing key, with the columns counted as in sparse_rows.
using echelon_form = std::vector<std::pair<std::uint64_t, fraction>>;

/// The number of rows that are not zero.
inline std::uint64_t rank_of(const echelon_form& r) {
  return r.empty() ? 0 : row_of(r.back().first) + 1;
}

/// Step 1. Returns whether it holds, and sets starts[j] to the index in r of the pivot of column j.
/// A column without a pivot keeps r.size().
inline bool find_pivots(const echelon_form& r, std::vector<std::size_t>& starts) {
  std::size_t rows = 0;
  std::size_t free_from = 0;  // the column after the last pivot
  for (std::size_t k = 0; k < r.size(); ++k) {
    const auto& [key, value] = r[k];
    if (column_of(key) >= starts.size()) return false;
    if (row_of(key) + 1 == rows) continue;
    if (row_of(key) != rows++ || column_of(key) < free_from) return false;
    if (value.numerator != 1 || value.denominator != 1) return false;
    starts[column_of(key)] = k;
    free_from = column_of(key) + 1;
  }
  for (std::size_t k = 0; k < r.size(); ++k) {
    const std::size_t pivot = starts[column_of(r[k].first)];
    if (pivot != r.size() && pivot != k) return false;
  }
  return true;
}

/// Steps 1 and 2. Each column of R is put over its common denominator, so that sums are integers.
inline bool spans(const echelon_form& r, const sparse_rows& a) {
  std::vector<std::size_t> starts(a.columns.size(), r.size());
  if (!find_pivots(r, starts)) return false;
  std::vector<Int> common(a.columns.size(), 1);
  for (const auto& [key, value] : r) make_multiple(common[column_of(key)], value.denominator);
  std::vector<Int> scaled;
  scaled.reserve(r.size());
  for (const auto& [key, value] : r)
    scaled.push_back(numerator_over(common[column_of(key)], value));

  std::vector<Int> excess(a.columns.size());  // of the weighted sum over the row of A
  std::vector<std::size_t> touched;
  for (const auto& row : a.rows) {
    touched.clear();
    const auto add = [&](std::size_t column, const Int& x, const Int& y) {
      if (excess[column] == 0) touched.push_back(column);
      excess[column] += x * y;
    };
    for (const auto& [column, weight] : row) {
      add(column, -weight, common[column]);
      const std::size_t first = starts[column];
      for (std::size_t k = first; k < r.size() && row_of(r[k].first) == row_of(r[first].first); ++k)
        add(column_of(r[k].first), weight, scaled[k]);
    }
    for (const std::size_t column : touched) {
      if (excess[column] != 0) return false;
    }
  }
  return true;
}

/// All three steps. A prime at which A loses rank makes it refuse the true form, so draw it at
/// random.
inline bool is_echelon_form_of(const sparse_rows& a, const echelon_form& r, std::uint64_t prime) {
  return spans(r, a) && sparse_elimination(a, prime).rank() == rank_of(r);
}

}  // namespace examples

// The reduced row echelon form of a sparse integer matrix, modulo a prime.
//
// 1. The pivot of a column is a row that starts in it. Each column takes the shortest such row of
//    the matrix as it is, since short pivots cause little fill.
// 2. Each other row, the shortest first, loses its first entry to a multiple of a pivot, again and
//    again. It vanishes, or comes to start in a column without a pivot, and becomes that pivot.
// 3. From the last pivot to the first, each loses its entries in the columns of later pivots.
// Time and memory follow the entries that arise, and not the size of the matrix.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>
#include <vector>

#include <intcodes/arith/word_modulus.hpp>
#include <intcodes/types/stop.hpp>

#include "../common/matrix.hpp"

namespace examples {

/// The key of an entry of the result. Keys increase row by row.
inline std::uint64_t key_of(std::uint64_t row, std::uint64_t column) { return row << 32 | column; }
inline std::uint64_t row_of(std::uint64_t key) { return key >> 32; }
inline std::size_t column_of(std::uint64_t key) { return static_cast<std::uint32_t>(key); }

/// A matrix without its empty rows and columns, which do not change the echelon form.
struct sparse_rows {
  struct entry {
    std::size_t column;  // among the columns that are left
    Int value;
  };

  explicit sparse_rows(const matrix& a) {
    for (const std::size_t place : a.places) columns.push_back(place % a.columns);
    std::sort(columns.begin(), columns.end());
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    std::size_t last_row = 0;
    for (const std::size_t k : row_by_row(a)) {
      const std::size_t row = a.places[k] / a.columns;
      if (std::exchange(last_row, row) != row || rows.empty()) rows.emplace_back();
      const auto at = std::lower_bound(columns.begin(), columns.end(), a.places[k] % a.columns);
      rows.back().push_back({static_cast<std::size_t>(at - columns.begin()), a.values[k]});
    }
    // Of equally long rows, those that reach furthest come first. Their fill lands on the right,
    // where fewer pivots act on it: with one full column, that makes the work linear.
    std::sort(rows.begin(), rows.end(), [](const auto& x, const auto& y) {
      return x.size() != y.size() ? x.size() < y.size() : x.back().column > y.back().column;
    });
  }

  std::vector<std::size_t> columns;      // their numbers in the whole matrix
  std::vector<std::vector<entry>> rows;  // the shortest first, each from left to right
};

class sparse_elimination {
 public:
  using word = std::uint64_t;

  /// Steps 1 and 2. After a stop request, the results are of no use.
  sparse_elimination(const sparse_rows& a, word prime, intcodes::stop_token stop = {})
      : p_(prime),
        stop_(std::move(stop)),
        pivots_(a.columns.size()),
        dense_(a.columns.size()),
        queued_(a.columns.size()) {
    std::vector<row> others;
    for (const auto& given : a.rows) {
      row made;
      for (const auto& [column, value] : given) {
        if (const word residue = p_.reduce(value); residue != 0) made.push_back({column, residue});
      }
      if (made.empty()) continue;
      pivots_[made[0].column].empty() ? add_pivot(std::move(made))
                                      : others.push_back(std::move(made));
    }
    for (const row& other : others) {
      if (rank_ == pivots_.size() || stop_.stop_requested()) break;
      if (row rest = reduced(other, /*whole=*/false); !rest.empty()) add_pivot(std::move(rest));
    }
  }

  [[nodiscard]] std::size_t rank() const { return rank_; }

  /// Step 3. Returns the nonzero entries by key, with the columns counted as in sparse_rows.
  std::vector<std::pair<word, word>> reduced_form() {
    for (std::size_t j = pivots_.size(); j-- != 0 && !stop_.stop_requested();)
      pivots_[j] = reduced(std::exchange(pivots_[j], {}), /*whole=*/true);
    std::vector<std::pair<word, word>> entries;
    std::size_t i = 0;
    for (const row& pivot : pivots_) {
      for (const auto& [column, value] : pivot) entries.emplace_back(key_of(i, column), value);
      if (!pivot.empty()) ++i;
    }
    return entries;
  }

 private:
  struct entry {
    std::size_t column;
    word value;
  };
  using row = std::vector<entry>;  // from left to right, with no zeros

  void add_pivot(row made) {
    if (made[0].value != 1) {
      const word inverse = p_.invert(made[0].value).value();
      for (entry& x : made) x.value = p_.multiply(x.value, inverse);
    }
    pivots_[made[0].column] = std::move(made);
    ++rank_;
  }

  /// The row, less the multiples of pivots that clear its entries in their columns: all of those
  /// if `whole`, and otherwise those before the first entry that stays.
  row reduced(const row& given, bool whole) {
    for (const auto& [column, value] : given) at(column) = value;
    row rest;
    const intcodes::word_modulus p = p_;  // a local copy stays in registers
    while (!queue_.empty()) {
      const std::size_t j = queue_.top();
      queue_.pop();
      queued_[j] = 0;
      const word factor = std::exchange(dense_[j], 0);
      if (factor == 0) continue;
      const row& pivot = pivots_[j];
      if (pivot.empty() || !(whole || rest.empty())) {
        rest.push_back({j, factor});
        continue;
      }
      for (auto x = pivot.begin() + 1; x != pivot.end(); ++x) {
        word& target = at(x->column);
        target = p.subtract(target, p.multiply(factor, x->value));
      }
    }
    return rest;
  }

  /// An entry of the row that is being reduced. Its column is noted, so that it will be visited.
  word& at(std::size_t column) {
    if (queued_[column] == 0) {
      queued_[column] = 1;
      queue_.push(column);
    }
    return dense_[column];
  }

  intcodes::word_modulus p_;
  intcodes::stop_token stop_;
  std::vector<row> pivots_;  // by column; each starts with a 1, or is empty
  std::size_t rank_ = 0;
  // The row that is being reduced, and its columns that are still to visit, the leftmost on top.
  std::vector<word> dense_;
  std::vector<std::uint32_t> queued_;
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> queue_;
};

}  // namespace examples

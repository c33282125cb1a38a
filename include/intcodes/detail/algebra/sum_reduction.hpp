// Shortens the rows of a lattice basis by the sum of their absolute values.
//
// LLL reduction makes the sum of the squares small. But a box of digits on the basis is limited by
// sums of absolute values, so a basis from LLL can often be improved for it: by up to a few bits of
// the box's size. The method is a plain local search.
#pragma once

#include <vector>

#include <intcodes/detail/algebra/lattice_reduction.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The cost of a row is the sum of |row[c]| / units[c]. To each row this adds or subtracts one or
/// two others, a few times, while that lowers its cost. The rows keep spanning the same lattice.
class sum_reduction {
 public:
  sum_reduction(bigint_matrix& vectors, const std::vector<natural>& units)
      : rows_(vectors), scales_(reciprocals(units)), scaled_(vectors.size(), scales_) {
    for (std::size_t j = 0; j < rows_.size(); ++j) rescale(j);
  }

  /// Returns whether any row changed. O(rows^3 * columns).
  bool run() {
    constexpr int most_steps = 8;  // for one row; after LLL, few are possible
    bool changed = false;
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      for (int steps = 0; steps < most_steps && improve(j); ++steps) changed = true;
    }
    return changed;
  }

 private:
  using scaled_row = std::vector<soft_float>;

  // A "move" is a number: 2 k stands for adding row k, and 2 k + 1 for subtracting it.
  [[nodiscard]] soft_float moved(const scaled_row& row, std::size_t move, std::size_t c) const {
    return move % 2 == 0 ? row[c] + scaled_[move / 2][c] : row[c] - scaled_[move / 2][c];
  }

  /// Whether the row costs less than `limit` after the move. It stops adding once it knows.
  [[nodiscard]] bool is_cheap(const scaled_row& row, std::size_t move, soft_float limit) const {
    soft_float cost;
    for (std::size_t c = 0; c < row.size() && cost < limit; ++c)
      cost = cost + moved(row, move, c).abs();
    return cost < limit;
  }

  void apply(std::size_t j, std::size_t move) {
    subtract_row(rows_[j], rows_[move / 2], move % 2 == 0 ? -1 : 1);
    rescale(j);
  }

  void rescale(std::size_t j) {
    for (std::size_t c = 0; c < scales_.size(); ++c)
      scaled_[j][c] = soft_float(rows_[j][c]) * scales_[c];
  }

  /// Makes the first move, or pair of moves, that improves row j. Returns whether there was one.
  bool improve(std::size_t j) {
    soft_float cost;
    for (const soft_float x : scaled_[j]) cost = cost + x.abs();
    const soft_float limit = cost * soft_float(1023, -10);  // a gain under 1/1024 does not count
    scaled_row halfway(scales_.size());
    for (std::size_t first = 0; first < 2 * rows_.size(); ++first) {
      if (first / 2 == j) continue;
      if (is_cheap(scaled_[j], first, limit)) {
        apply(j, first);
        return true;
      }
      for (std::size_t c = 0; c < halfway.size(); ++c) halfway[c] = moved(scaled_[j], first, c);
      for (std::size_t second = 0; second / 2 < first / 2; ++second) {
        if (second / 2 == j || !is_cheap(halfway, second, limit)) continue;
        apply(j, first);
        apply(j, second);
        return true;
      }
    }
    return false;
  }

  bigint_matrix& rows_;
  scaled_row scales_;               // 1 / units[c]
  std::vector<scaled_row> scaled_;  // the rows, each column in its unit
};

INTCODES_END_COLD
}  // namespace intcodes::detail

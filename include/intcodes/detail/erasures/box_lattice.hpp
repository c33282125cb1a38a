// The points of an integer lattice, or of a shifted copy of it, that lie in a box.
//
// The basis is made short once (box_reduction.hpp). A search then lets floating point name the few
// lines that can meet the box (cube_filter.hpp), and finds the points on each line exactly.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/column_solver.hpp>
#include <intcodes/detail/erasures/box_reduction.hpp>
#include <intcodes/detail/erasures/cube_filter.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// a / b, rounded down. Needs b > 0.
inline bigint floor_quotient(const bigint& a, const natural& b) {
  return a.negative() ? bigint(divide_up(a.abs(), b), true) : bigint(a.abs() / b);
}

/// to += times * row, on the coordinates that the row has.
inline void add_multiple(std::vector<bigint>& to, const bigint& times,
                         const std::vector<bigint>& row) {
  for (std::size_t c = 0; c < row.size() && !times.is_zero(); ++c) {
    if (!row[c].is_zero()) to[c] += times * row[c];
  }
}

enum class search_end {
  stopped,    ///< the visitor asked for it
  complete,   ///< every point was visited
  too_large,  ///< there may be more points
};

/// It may be shared between threads.
class box_lattice {
 public:
  /// Returns whether to stop.
  using visitor = function_ref<bool(const std::vector<bigint>&)>;

  /// The box holds the x with 0 <= x[c] < sides[c]. The rows must be independent; there may be
  /// none, if there are no sides either. If the budget ends, or they are too many, every search
  /// ends as too_large.
  box_lattice(bigint_matrix vectors, std::vector<natural> sides, search_budget& budget)
      : rows_(std::move(vectors)), sides_(std::move(sides)), scale_(sides_) {
    assert(!rows_.empty() || sides_.empty());
    if (rows_.empty() || rows_.size() > cube_filter::max_rank ||
        !box_reduction(rows_, scale_, budget).run())
      return;
    scaled_.resize(rows_.size());
    for (std::size_t j = 0; j < rows_.size(); ++j) scale_.apply(rows_[j], scaled_[j]);
    if (!filter_.emplace(scaled_).is_sound()) filter_.reset();
  }

  [[nodiscard]] const bigint_matrix& rows() const { return rows_; }
  [[nodiscard]] const box_scale& scale() const { return scale_; }
  [[nodiscard]] const std::vector<float_vector>& scaled_rows() const { return scaled_; }
  /// Null if there are no rows, or if they could not be reduced.
  [[nodiscard]] const cube_filter* filter() const { return filter_ ? &*filter_ : nullptr; }

  [[nodiscard]] std::vector<bigint> centre() const {
    std::vector<bigint> middle;
    for (const natural& side : sides_) middle.emplace_back(side >> 1);
    return middle;
  }

  /// Visits the vectors of the lattice, other than 0, that are the difference of two points of the
  /// box. It may visit one twice.
  search_end for_each_difference(search_budget& budget, visitor visit) const {
    if (rows_.empty()) return search_end::complete;
    if (!filter_) return search_end::too_large;
    // The rows come first. If many vectors fit then a row does, and no search is needed.
    for (const std::vector<bigint>& row : rows_) {
      if (std::equal(row.begin(), row.end(), sides_.begin(),
                     [](const bigint& x, const natural& side) { return x.abs() < side; }) &&
          visit(row))
        return search_end::stopped;
    }
    const auto unless_zero = [&](const std::vector<bigint>& x) {
      return std::any_of(x.begin(), x.end(), [](const bigint& e) { return !e.is_zero(); }) &&
             visit(x);
    };
    return search(std::vector<bigint>(sides_.size()), std::vector<double>(sides_.size()),
                  /*both_signs=*/true, budget, unless_zero);
  }

  /// Whether invert_pivots can be done in that many steps.
  [[nodiscard]] bool can_invert(std::uint64_t steps) const {
    if (!filter_) return rows_.empty();
    std::uint64_t size = 0;  // of the determinant, in limbs
    for (std::size_t j = 0; j < rows_.size(); ++j)
      size += rows_[j][filter_->pivots()[j]].abs().size();
    // It takes rank^3 products of numbers of that size, which cost linear time from 256 limbs on.
    const std::uint64_t rank = rows_.size();
    return rank * rank * rank * (20 + size * std::min<std::uint64_t>(size, 256) / 16) < steps;
  }

  /// What for_each_point needs: the inverse of the rows on the pivot columns of the filter. Nothing
  /// unless can_invert(steps).
  [[nodiscard]] std::optional<exact_inverse> invert_pivots(std::uint64_t steps) const {
    if (!can_invert(steps)) return std::nullopt;
    bigint_matrix square;
    for (const std::vector<bigint>& row : rows_) {
      square.emplace_back();
      for (const std::size_t c : filter_->pivots()) square.back().push_back(row[c]);
    }
    return invert(std::move(square));
  }

  /// The multiples of the rows whose sum equals x on the pivot columns, times the denominator of
  /// the inverse.
  [[nodiscard]] std::vector<bigint> coordinates(const exact_inverse& inverse,
                                                const std::vector<bigint>& x) const {
    std::vector<bigint> all(rows_.size());
    for (std::size_t k = 0; k < all.size(); ++k)
      add_multiple(all, x[filter_->pivots()[k]], inverse.numerators[k]);
    return all;
  }

  /// Visits, once each, the points of the box that differ from x by a vector of the lattice.
  search_end for_each_point(std::vector<bigint> x, const exact_inverse& inverse,
                            search_budget& budget, visitor visit) const {
    if (rows_.empty()) return visit(x) ? search_end::stopped : search_end::complete;
    // Babai's rounding brings x near the centre.
    std::vector<bigint> offset = x;
    add_multiple(offset, -1, centre());
    const std::vector<bigint> share = coordinates(inverse, offset);
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      const bigint times =
          floor_quotient(share[j] + (inverse.denominator >> 1), inverse.denominator);
      add_multiple(x, -times, rows_[j]);
    }
    // The true centre is (side - 1) / 2, which need not be whole. So this is twice the offset from
    // it, and the exponent below halves it again.
    for (std::size_t c = 0; c < x.size(); ++c) offset[c] = x[c] + x[c] + 1 - sides_[c];
    float_vector start;
    scale_.apply(offset, start);
    if (start.exponent > farthest_start) return search_end::complete;
    for (double& entry : start.entries)
      entry *= two_to(std::max(start.exponent, nearest_start) - 1);
    return search(x, start.entries, /*both_signs=*/false, budget, visit);
  }

 private:
  /// By the proof in cube_filter.hpp, the start is within 2^24 sides if the box holds a point.
  static constexpr std::int64_t farthest_start = 26;
  /// A start that is nearer than 2^-100 sides is as good as the centre.
  static constexpr std::int64_t nearest_start = -100;

  /// `start` is x as the filter sees it. With both_signs, the box is -side < x < side.
  search_end search(const std::vector<bigint>& x, const std::vector<double>& start, bool both_signs,
                    search_budget& budget, visitor visit) const {
    const double half_side = both_signs ? 1 : 0.5;
    if (!budget.affords(filter_->expected_steps(half_side))) {
      // The line through the centre is the likeliest.
      return along_line(x, both_signs, budget, visit) ? search_end::stopped : search_end::too_large;
    }
    bool stopped = false;
    cube_filter::workspace memory;
    filter_->walk(start.data(), half_side, memory, budget, [&](const std::int64_t* n) {
      std::vector<bigint> point = x;
      for (std::size_t j = 1; j < rows_.size(); ++j) add_multiple(point, n[j], rows_[j]);
      return stopped = along_line(std::move(point), both_signs, budget, visit);
    });
    if (stopped) return search_end::stopped;
    return budget.left() == 0 ? search_end::too_large : search_end::complete;
  }

  /// Visits the points x + t * (row 0) of the box. Returns whether the visitor asked to stop.
  bool along_line(std::vector<bigint> x, bool both_signs, search_budget& budget,
                  visitor visit) const {
    std::optional<bigint> back;  // the most steps that can be taken, each way
    std::optional<bigint> forth;
    const auto limit = [](std::optional<bigint>& steps, const bigint& room, const bigint& stride) {
      const bigint most = floor_quotient(room, stride.abs());
      if (!steps || (most - *steps).negative()) steps = most;
    };
    for (std::size_t c = 0; c < x.size(); ++c) {
      const bigint above = bigint(sides_[c] - 1) - x[c];
      const bigint below = both_signs ? x[c] + (sides_[c] - 1) : x[c];
      const bigint& stride = rows_[0][c];
      if (stride.is_zero()) {
        if (above.negative() || below.negative()) return false;
        continue;
      }
      limit(forth, stride.negative() ? below : above, stride);
      limit(back, stride.negative() ? above : below, stride);
    }
    add_multiple(x, -*back, rows_[0]);
    for (bigint left = *back + *forth; budget.spend(30 * x.size()) && !left.negative();
         left += -1) {
      if (visit(x)) return true;
      add_multiple(x, 1, rows_[0]);
    }
    return false;
  }

  bigint_matrix rows_;
  std::vector<natural> sides_;
  box_scale scale_;
  std::vector<float_vector> scaled_;
  std::optional<cube_filter> filter_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// The search behind all lattice codes: from a lattice of possible words to a box of digits.
//
// A word is a vector (v_0, ..., v_(m-1), x) of a lattice. Group g of the moduli stores the residues
// of v_g, and x is congruent to multiplier * v_g modulo the product of each group g. The code can
// repair a symbol from its group if each v_g stays within that group's "room" of consecutive
// integers. It has the distance of a CR code if x stays within that code's size, the "window".
//
// The search takes a basis of the lattice, and lets digit j of the message count copies of row j.
// Short rows allow large digits. So it shortens the rows, and then chooses the limits of the
// digits.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/largest_box.hpp>
#include <intcodes/detail/algebra/lattice_reduction.hpp>
#include <intcodes/detail/algebra/sum_reduction.hpp>
#include <intcodes/detail/families/lattice/codec.hpp>
#include <intcodes/detail/families/lattice/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct lattice_problem {
  std::vector<alphabet> groups;
  bigint_matrix rows;  // a basis of the lattice; a column for each group, and one for each window
  natural multiplier;
  std::vector<natural> windows;  // that of x. A layout of checks has one for each, and no groups

  /// How many values each column may take: the product of each group without its largest modulus,
  /// and then the windows.
  [[nodiscard]] std::vector<natural> rooms() const {
    std::vector<natural> all;
    for (const alphabet& group : groups) all.push_back(group.weight(group.all()) / group.largest());
    all.insert(all.end(), windows.begin(), windows.end());
    return all;
  }

  /// One constraint for each column, on the digits of the first `count` rows.
  [[nodiscard]] std::vector<box_constraint> constraints(std::size_t count) const {
    const std::vector<natural> room = rooms();
    std::vector<box_constraint> all(room.size());
    for (std::size_t c = 0; c < all.size(); ++c) {
      all[c].room = room[c] - 1;
      for (std::size_t j = 0; j < count; ++j) all[c].costs.push_back(rows[j][c].abs());
    }
    return all;
  }
};

/// The moduli of all groups, end to end.
inline alphabet joined(const std::vector<alphabet>& groups) {
  alphabet all;
  for (const alphabet& group : groups) all.append(group);
  return all;
}

/// The size of the largest CR code on these n moduli whose Hamming distance is d: the product of
/// the n - d + 1 smallest. Needs 1 <= d <= n.
inline natural window_for(const alphabet& moduli, std::size_t d) {
  assert(1 <= d && d <= moduli.size());
  return moduli.weight(moduli.lightest(moduli.size() + 1 - d));
}

/// Shortens the rows, measuring each column against its room. Then it sorts them by the largest
/// digit that each could take alone, the largest first, and drops those for which that is 0.
///
/// STORED FORMAT. The words of design_linear rest on the rows that this gives, and on their order.
inline void shorten_rows(lattice_problem& problem) {
  search_budget ample({.budget = 4'000'000'000});  // only so that the reduction is sure to end
  lattice_reduction(problem.rows, problem.rooms(), ample).run();
  const std::size_t count = problem.rows.size();
  const std::vector<box_constraint> constraints = problem.constraints(count);
  const std::vector<natural> zeros(count);
  std::vector<natural> alone;
  for (std::size_t j = 0; j < count; ++j) alone.push_back(largest_digit(constraints, zeros, j));
  const positions order = ordered(
      filtered(position_range(0, count), [&](std::size_t j) { return !alone[j].is_zero(); }),
      [&](std::size_t i, std::size_t j) { return alone[j] <=> alone[i]; });
  bigint_matrix kept;
  for (const std::size_t j : order) kept.push_back(std::move(problem.rows[j]));
  problem.rows = std::move(kept);
}

/// A code whose size is known, but whose tables are not built yet. The default has one word.
struct lattice_design {
  lattice_problem problem;  // with one row for each limit
  digit_list limits;        // digit j is below limits[j]
  natural size = 1;         // their product

  /// The same design with at most 2^bits words: it halves the largest limit until that holds.
  [[nodiscard]] lattice_design cut_to(double bits) const {
    lattice_design cut = *this;
    while (cut.size > 1 && log2_estimate(cut.size) > bits) {
      natural& limit = *std::max_element(cut.limits.begin(), cut.limits.end());
      cut.size = cut.size / limit * (limit >> 1);
      limit = limit >> 1;
    }
    return cut;
  }

  /// The code; nothing if it has one word only, or if its groups do not determine its digits.
  ///
  /// The codec needs its first s groups to determine the s digits, so such groups go to the front.
  /// STORED FORMAT. That order is the order of the positions in the words of design_linear.
  [[nodiscard]] std::optional<code_handle> build() const {
    if (size == 1) return std::nullopt;
    bigint_matrix forms = problem.rows;
    for (std::vector<bigint>& form : forms) form.pop_back();
    const positions all = position_range(0, problem.groups.size());
    const std::optional<positions> first = column_solver(forms).independent(all);
    if (!first) return std::nullopt;
    positions order = *first;
    append_shifted(order, without(all, *first), 0);
    std::vector<alphabet> groups;
    for (std::size_t g = 0; g < order.size(); ++g) {
      groups.push_back(problem.groups[order[g]]);
      for (std::size_t j = 0; j < forms.size(); ++j) forms[j][g] = problem.rows[j][order[g]];
    }
    return make_lattice_code(group_moduli(groups), forms, limits, problem.multiplier);
  }
};

/// Nearly the largest box of digits on the first `count` rows. A row whose digit could only be 0 is
/// left out.
inline lattice_design box_on(const lattice_problem& problem, std::size_t count) {
  // The codec splits a message quickly if the odd parts of the limits are small: best of all if
  // their product fits a limb. So each limit keeps only its leading bits, but at least five, at
  // which the rounding costs less than a tenth of a bit.
  constexpr std::size_t fewest_leading_bits = 5;
  const digit_list limits =
      largest_box(problem.constraints(count), std::max(limb_bits / count, fewest_leading_bits));
  lattice_design made{{problem.groups, {}, problem.multiplier, problem.windows}, {}};
  for (std::size_t j = 0; j < count; ++j) {
    if (limits[j] == 1) continue;
    made.problem.rows.push_back(problem.rows[j]);
    made.size *= made.limits.emplace_back(limits[j]);
  }
  return made;
}

/// Nearly the largest box of digits within the lattice.
inline lattice_design fit_lattice(lattice_problem problem) {
  // A digit with few values may take more room from the others than it is worth. So the last rows
  // are dropped one by one, until the last digit has more values than this.
  constexpr limb surely_worth_keeping = 16;
  shorten_rows(problem);
  lattice_design best;
  for (std::size_t count = problem.rows.size(); count != 0; --count) {
    lattice_design next = box_on(problem, count);
    const bool done = next.limits.size() == count && next.limits.back() > surely_worth_keeping;
    if (next.size > best.size) best = std::move(next);
    if (done) break;
  }
  // The rows that are left may have a basis that suits a box better.
  problem = best.problem;
  if (problem.rows.size() > 1 && sum_reduction(problem.rows, problem.rooms()).run()) {
    if (lattice_design next = box_on(problem, problem.rows.size()); next.size > best.size)
      best = std::move(next);
  }
  return best;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

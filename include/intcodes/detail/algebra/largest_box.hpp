// Chooses limits A_j for some digits 0 <= a_j < A_j, with nearly the largest product, so that some
// weighted sums of the digits stay within their bounds. The digits then range over a box.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The sum of costs[j] * a_j may be at most `room`.
struct box_constraint {
  std::vector<natural> costs;
  natural room;
};

/// The largest value of digit j while each other digit i is digits[i]. Needs those to be within the
/// constraints, and digit j to have a cost in at least one.
inline natural largest_digit(const std::vector<box_constraint>& constraints,
                             const std::vector<natural>& digits, std::size_t j) {
  std::optional<natural> most;
  for (const auto& [costs, room] : constraints) {
    if (costs[j].is_zero()) continue;
    natural left = room;
    for (std::size_t i = 0; i < digits.size(); ++i) {
      if (i != j && !digits[i].is_zero()) left -= costs[i] * digits[i];
    }
    natural allowed = left / costs[j];
    if (!most || allowed < *most) most = std::move(allowed);
  }
  assert(most);
  return most.value_or(0);
}

/// Digits that keep all constraints together, and whose product is nearly the largest.
///
/// 1. Write digit j as a share y_j <= 1 of the value that it could take alone. Constraint c then
///    reads load_c <= 1, where load_c is the sum of u_cj y_j, and u_cj <= 1 is the part of room c
///    that digit j would use alone. The task is to maximise the sum of log y_j.
/// 2. That sum is concave, so Lagrange's conditions describe the maximum. There is a multiplier
///    p_c >= 0 for each constraint, which is 0 unless load_c = 1, and y_j = 1 / (sum of p_c u_cj).
/// 3. A round computes the shares from the multipliers by that formula, and then multiplies each
///    p_c by load_c. So the multiplier of a broken constraint grows, and that of a slack one fades.
/// 4. At the end all shares are divided by the largest load, if that is above 1. So the result
///    keeps the constraints however far the rounds have come, and they decide only how good it is.
///
/// The arithmetic is in fixed point, so every machine gets the same digits.
inline std::vector<natural> balanced_digits(const std::vector<box_constraint>& constraints) {
  constexpr std::size_t fraction_bits =
      24;  // so a product, times the number of digits, fits a limb
  constexpr limb one = limb{1} << fraction_bits;
  // The multiplier of a constraint with 2% to spare fades by a factor of 400 in this many rounds.
  // One with less to spare is nearly tight, so that it costs little to treat it as tight.
  constexpr int rounds = 300;
  // A multiplier that reached 0 could never grow again.
  constexpr limb least_multiplier = 1024;

  const std::size_t s = constraints[0].costs.size();
  const std::vector<natural> zeros(s);
  std::vector<natural> digits(s);
  for (std::size_t j = 0; j < s; ++j) digits[j] = largest_digit(constraints, zeros, j);
  // u_cj, rounded up. Dividing by room + 1 avoids a room of 0, and the last + 1 makes up for it.
  std::vector<std::vector<limb>> uses;
  for (const auto& [costs, room] : constraints) {
    uses.emplace_back();
    for (std::size_t j = 0; j < s; ++j)
      uses.back().push_back(divide_up(costs[j] * digits[j] << fraction_bits, room + 1).low() + 1);
  }
  std::vector<limb> multipliers(uses.size(), one);
  std::vector<limb> shares(s);
  limb largest_load = one;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t j = 0; j < s; ++j) {
      limb sum = 0;
      for (std::size_t c = 0; c < uses.size(); ++c) sum += multipliers[c] * uses[c][j] / one;
      shares[j] = one * one / std::max(sum, one);
    }
    largest_load = one;
    for (std::size_t c = 0; c < uses.size(); ++c) {
      limb load = 0;  // rounded up, so that step 4 is safe
      for (std::size_t j = 0; j < s; ++j) load += uses[c][j] * shares[j] / one + 1;
      multipliers[c] = std::max(multipliers[c] * load / one, least_multiplier);
      largest_load = std::max(largest_load, load);
    }
  }
  for (std::size_t j = 0; j < s; ++j)
    digits[j] = digits[j] * (shares[j] * one / largest_load) >> fraction_bits;
  return digits;
}

/// The limits A_j of nearly the largest box. Each is a number of at most `leading_bits` bits times
/// a power of two, which lets a codec split a message quickly. Needs a constraint, and a cost for
/// each digit in at least one.
inline std::vector<natural> largest_box(const std::vector<box_constraint>& constraints,
                                        std::size_t leading_bits) {
  assert(!constraints.empty());
  const std::size_t s = constraints[0].costs.size();
  std::vector<natural> corner = balanced_digits(constraints);  // each A_j - 1
  std::vector<natural> limits(s);
  // Each limit in turn takes all that the others leave, and is rounded down. The second pass lets
  // the early digits use what the rounding of the later ones set free.
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t j = 0; j < s; ++j) {
      const natural limit = largest_digit(constraints, corner, j) + 1;
      const std::size_t dropped = limit.bits() - std::min(limit.bits(), leading_bits);
      limits[j] = limit >> dropped << dropped;
      corner[j] = limits[j] - 1;
    }
  }
  return limits;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

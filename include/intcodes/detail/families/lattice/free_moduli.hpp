// Tamo-Barg codes on "free" moduli, which the designer chooses for the purpose.
//
// The groups of moduli have nearly equal products, Q_g = G_0 - gamma * lambda_g with small
// lambda_g. Group g stores the residues of a value v_g. The code has a large distance if some
// multiplier turns all the v_g into residues of one small integer x. This file sets up two lattices
// of such vectors (v_0, ..., v_(m-1), x), and fit_lattice then puts a box of digits into each. Both
// allow the number of symbols that is the optimum over a field. They differ in how many bits they
// lose.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/lattice/offset_groups.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/families/lattice/polynomial_lattice.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The search finds no offsets for more groups.
inline constexpr std::size_t max_offset_groups = 24;
/// With more digits, polynomials lose more bits to the powers of lambda than they gain.
inline constexpr std::size_t max_polynomial_digits = 10;

/// The lattice in which v_g is the value at lambda_g of a polynomial of degree below s. Nothing if
/// the family has no moduli of that many bits.
///
/// Modulo Q_g, gamma * lambda_g is G_0. So for the coefficients a_j, gamma^(s-1) v_g is congruent
/// to x = sum of a_j G_0^j gamma^(s-1-j) in every group. The multiplier also clears the
/// denominators of the a_j.
inline std::optional<lattice_problem> polynomials_on(const offset_family& family, std::size_t s,
                                                     std::size_t distance, std::size_t bits) {
  const polynomial_basis polynomials = whole_polynomials(family.lambda, s);
  const auto placed = place_family(family, bits, polynomials.denominator);
  if (!placed) return std::nullopt;
  const group_moduli frame(placed->groups);
  lattice_problem problem{placed->groups,
                          polynomials.values,
                          polynomials.denominator * power(placed->gamma, s - 1),
                          {window_for(frame.whole->moduli(), distance)}};
  for (std::vector<bigint>& row : problem.rows)
    row.push_back(frame.centred_lift(row, problem.multiplier));
  return problem;
}

/// The lattice of the partial fractions x / N = sum of v_g / Q_g in which the "moments", the sums
/// of v_g lambda_g^i, are 0 for all i < moments. Nothing if the family has no moduli of that many
/// bits.
///
/// 1. Expand 1 / Q_g as a geometric series in gamma * lambda_g / G_0. Term i of x / N is then
///    moment i times gamma^i / G_0^(i+1).
/// 2. So each moment that is 0 makes x smaller by a factor of G_0 / gamma, and a multiple of one
///    more gamma. That is divided out, so x shrinks by all r + 1 symbols of a group.
/// 3. Each such condition costs only one digit, of r symbols.
inline std::optional<lattice_problem> moment_fractions_on(const offset_family& family,
                                                          std::size_t moments, std::size_t distance,
                                                          std::size_t bits) {
  const auto placed = place_family(family, bits, family.step);
  if (!placed) return std::nullopt;
  const alphabet moduli = joined(placed->groups);
  const natural amplitude = moduli.weight(moduli.all());
  const natural common = power(placed->gamma, moments);
  const std::optional<natural> inverse = inverse_mod(common, amplitude);
  if (!inverse) return std::nullopt;
  lattice_problem problem = partial_fractions(placed->groups, window_for(moduli, distance));
  for (std::size_t i = 0; i < moments; ++i) {
    std::vector<bigint> powers;
    for (const limb x : family.lambda) powers.emplace_back(power(x, i));
    keep_orthogonal(problem.rows, powers);
  }
  for (std::vector<bigint>& row : problem.rows) row.back() = row.back() / common;
  problem.multiplier = problem.multiplier * *inverse % amplitude;
  return problem;
}

/// Makes the code shorter by the `count` smallest moduli of group g. It keeps the vectors whose
/// symbols are 0 there, which are those in which the product of those moduli divides v_g, and so x
/// too. Both are divided by it. Needs two moduli to be left in the group.
inline lattice_problem shortened(lattice_problem problem, std::size_t g, std::size_t count,
                                 std::size_t distance) {
  const alphabet group = problem.groups[g];
  assert(count + 2 <= group.size());
  const natural removed = group.weight(group.lightest(count));
  problem.groups[g] = group.select(group.heaviest(group.size() - count));
  keep_multiples(problem.rows, g, removed);
  for (std::vector<bigint>& row : problem.rows) {
    row[g] = row[g] / removed;
    row.back() = row.back() / removed;
  }
  // In group g the multiplier stays. In the others x was divided and the value was not, so there
  // the multiplier is divided too.
  const group_moduli frame(problem.groups);
  std::vector<bigint> scales(
      problem.groups.size(),
      problem.multiplier * inverse_mod(removed, frame.whole->product()).value());
  scales[g] = problem.multiplier;
  problem.multiplier = frame.lift(scales);
  problem.windows = {window_for(frame.whole->moduli(), distance)};
  return problem;
}

/// The parameters of a code on free moduli, apart from its offsets.
struct free_moduli_shape {
  std::size_t digits;    // s
  std::size_t missing;   // the moduli that one group lacks
  std::size_t distance;  // the Hamming distance
  std::size_t bits;      // every modulus is below 2^bits

  /// The largest code on the first few of these families, which all have the same number of groups.
  [[nodiscard]] lattice_design best_on(const std::vector<offset_family>& families) const {
    lattice_design best;
    if (families.empty()) return best;
    const std::size_t count = families[0].lambda.size();
    // A family takes about count * digits^2 operations, out of a fixed allowance. With one or two
    // digits there is little for luck to improve. A few families may turn out to have no moduli.
    constexpr std::size_t allowance = 3000;
    constexpr std::size_t spare_families = 4;
    const std::size_t tries =
        std::clamp<std::size_t>(allowance / (count * digits * digits), 1, digits <= 2 ? 8 : 40);
    std::size_t tried = 0;
    for (std::size_t k = 0; k < families.size() && k < tries + spare_families && tried < tries;
         ++k) {
      bool placed = false;
      const auto consider = [&](const std::optional<lattice_problem>& problem) {
        if (!problem) return;
        placed = true;
        // Each family gives up its moduli in another group.
        lattice_design next = fit_lattice(
            missing == 0 ? *problem : shortened(*problem, k % count, missing, distance));
        if (next.size > best.size) best = std::move(next);
      };
      // Polynomials lose less when the digits are fewer than half the groups, and moments when they
      // are more. Near the middle both are tried.
      if (2 * digits <= count + 3 && digits <= max_polynomial_digits)
        consider(polynomials_on(families[k], digits, distance, bits));
      if (2 * digits >= count)
        consider(moment_fractions_on(families[k], count - digits, distance, bits));
      tried += placed ? 1 : 0;
    }
    return best;
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

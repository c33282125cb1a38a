// Tamo-Barg codes on moduli chosen for the purpose. docs/constructions.md has the proof.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/lattice/offset_groups.hpp>
#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/families/lattice/polynomial_lattice.hpp>

namespace intcodes::detail {

/// Beyond these, the search finds no offsets, or the loss outgrows the gain.
inline constexpr std::size_t max_offset_groups = 24;
inline constexpr std::size_t max_polynomial_digits = 10;

/// The polynomials of degree below s, on the moduli of a family; nothing if it has none.
inline std::optional<lattice_problem> polynomials_on(const offset_family& family, std::size_t s,
                                                     std::size_t distance, std::size_t bits) {
  const polynomial_basis polynomials = whole_polynomials(family.lambda, s);
  const auto placed = place_family(family, bits, polynomials.denominator);
  if (!placed) return std::nullopt;
  const group_moduli frame(placed->groups);
  lattice_problem problem{placed->groups, polynomials.values,
                          polynomials.denominator * power(placed->gamma, s - 1),
                          window_for(frame.whole->moduli(), distance)};
  for (std::vector<bigint>& row : problem.rows)
    row.push_back(frame.centred_lift(row, problem.multiplier));
  return problem;
}

/// The partial fractions whose values are orthogonal to the first `moments` powers of lambda. Each
/// such condition costs a digit of r symbols, and makes x shorter by r + 1.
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

/// Takes the `count` smallest moduli from group g, and keeps the rows that are 0 there.
inline lattice_problem shortened(lattice_problem problem, std::size_t g, std::size_t count,
                                 std::size_t distance) {
  const alphabet group = problem.groups[g];
  const positions order = group.ascending(group.all());
  const natural removed = group.weight(std::span(order).first(count));
  problem.groups[g] = group.select(picked(order, position_range(count, order.size())));
  keep_multiples(problem.rows, g, removed);
  for (std::vector<bigint>& row : problem.rows) {
    row[g] = row[g] / removed;
    row.back() = row.back() / removed;
  }
  // x was divided, and so was v_g; the other values were not.
  const group_moduli frame(problem.groups);
  std::vector<bigint> scales(problem.groups.size(),
                             problem.multiplier * *inverse_mod(removed, frame.whole->product()));
  scales[g] = problem.multiplier;
  problem.multiplier = frame.lift(scales);
  problem.window = window_for(frame.whole->moduli(), distance);
  return problem;
}

/// Codes with s digits on the groups of some families, less `missing` positions.
struct free_moduli_shape {
  std::size_t digits;
  std::size_t missing;
  std::size_t distance;
  std::size_t bits;

  /// Polynomials lose less when the digits are few, and moments when they are many.
  [[nodiscard]] lattice_design best_on(const std::vector<offset_family>& families) const {
    lattice_design best;
    if (families.empty()) return best;
    const std::size_t count = families[0].lambda.size();
    const std::size_t tries =
        std::clamp<std::size_t>(3000 / (count * digits * digits), 1, digits <= 2 ? 8 : 40);
    std::size_t tried = 0;
    for (std::size_t k = 0; k < families.size() && k < tries + 4 && tried < tries; ++k) {
      bool placed = false;
      const auto consider = [&](const std::optional<lattice_problem>& problem) {
        if (!problem) return;
        placed = true;
        // Each family gives up its moduli in another group.
        lattice_design next = fit_lattice(
            missing == 0 ? *problem : shortened(*problem, k % count, missing, distance));
        if (next.size > best.size) best = std::move(next);
      };
      if (2 * digits <= count + 3 && digits <= max_polynomial_digits)
        consider(polynomials_on(families[k], digits, distance, bits));
      if (2 * digits >= count)
        consider(moment_fractions_on(families[k], count - digits, distance, bits));
      tried += placed ? 1 : 0;
    }
    return best;
  }
};

}  // namespace intcodes::detail

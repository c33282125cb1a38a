// Partial-fraction codes: x / N is the sum of v_g / Q_g, on any groups of coprime moduli.
// docs/constructions.md has the proof.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/families/lattice/fit.hpp>

namespace intcodes::detail {

/// Beyond these, the reduction takes too long for the designer.
inline constexpr std::size_t max_fraction_groups = 24;
inline constexpr std::size_t max_fraction_length = 128;

inline lattice_problem partial_fractions(std::vector<alphabet> groups, natural window) {
  const alphabet moduli = joined(groups);
  const natural amplitude = moduli.weight(moduli.all());
  lattice_problem problem{std::move(groups), {}, 0, std::move(window)};
  for (std::size_t g = 0; g < problem.groups.size(); ++g) {
    const natural cofactor = amplitude / problem.groups[g].weight(problem.groups[g].all());
    std::vector<bigint>& row = problem.rows.emplace_back(problem.groups.size() + 1);
    row[g] = 1;
    row.back() = cofactor;
    problem.multiplier += cofactor;
  }
  // The sum of the cofactors is N / Q_g modulo each Q_g.
  return problem;
}

/// One of many ways to cut the moduli into `count` groups of 2 to `largest`. The first takes full
/// groups from the top down, which spares the most; the others differ in their lattices' luck.
inline std::vector<alphabet> grouping(const alphabet& moduli, std::size_t count,
                                      std::size_t largest, std::size_t way) {
  positions order = moduli.ascending(moduli.all());
  const std::size_t n = order.size();
  limb state = way;
  for (std::size_t swaps = way < 2 ? 0 : way % 4 < 2 ? n : way / 4 + 1; swaps != 0; --swaps) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    const auto at = static_cast<std::size_t>(state >> 33) % (n - 1);
    std::swap(order[at],
              order[way % 4 < 2 ? static_cast<std::size_t>(state >> 17 & 0xFFFF) % n : at + 1]);
  }
  std::vector<alphabet> groups(count);
  for (std::size_t g = count, end = n; g-- != 0;) {
    const std::size_t size = way % 2 == 0 ? std::min(largest, end - 2 * g) : ceil_div(end, g + 1);
    groups[g] = moduli.select(moduli.ascending(picked(order, position_range(end - size, end))));
    end -= size;
  }
  return groups;
}

/// The best of as many groupings as there is time for.
inline lattice_design best_partial_fractions(const alphabet& moduli, std::size_t count,
                                             std::size_t largest, const natural& window) {
  const std::size_t work = count * count * count * (4 + moduli.height() / 16);
  lattice_design best;
  for (std::size_t way = 0; way < (count == 1 ? 1 : std::clamp<std::size_t>(60'000 / work, 1, 32));
       ++way) {
    lattice_design next =
        fit_lattice(partial_fractions(grouping(moduli, count, largest, way), window));
    if (next.size > best.size) best = std::move(next);
  }
  return best;
}

}  // namespace intcodes::detail

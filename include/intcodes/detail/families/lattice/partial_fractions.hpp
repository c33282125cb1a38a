// Partial-fraction codes: locally repairable codes on any groups of pairwise coprime moduli.
//
// Group g has the product Q_g, and N is the product of all groups. The group stores the residues of
// an integer v_g. Put x = sum of v_g * N / Q_g, so that x / N has the partial fractions v_g / Q_g.
// A code is a set of vectors v with two properties.
//
// 1. Each v_g stays within L_g consecutive integers, where the "room" L_g is Q_g divided by its
//    largest modulus. Then the rest of a group determines v_g, and so repairs any one symbol.
// 2. x stays within T consecutive integers, the "window". Modulo a modulus of group g, x is v_g
//    times a unit. So two words agree exactly where the residues of their x do, and the code has
//    the distance of the CR code of size T.
//
// fit_lattice picks short vectors v. A message is a list of digits, and its v is the sum of each
// digit times its vector.
//
// STORED FORMAT. The words of the linear codes rest on `partial_fractions`, and on `grouping` with
// way = 1, 3, 5 and so on. They must never change.
#pragma once

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include <intcodes/detail/families/lattice/fit.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Beyond these, the lattice reduction takes too long for the designer.
inline constexpr std::size_t max_fraction_groups = 24;
inline constexpr std::size_t max_fraction_length = 128;

/// The lattice of all vectors (v_0, ..., v_(m-1), x). Row g has v_g = 1, and 0 in the other groups.
inline lattice_problem partial_fractions(std::vector<alphabet> groups, natural window) {
  const alphabet moduli = joined(groups);
  const natural amplitude = moduli.weight(moduli.all());
  lattice_problem problem{std::move(groups), {}, 0, {std::move(window)}};
  for (std::size_t g = 0; g < problem.groups.size(); ++g) {
    const natural cofactor = amplitude / problem.groups[g].weight(problem.groups[g].all());
    std::vector<bigint>& row = problem.rows.emplace_back(problem.groups.size() + 1);
    row[g] = 1;
    row.back() = cofactor;
    // Modulo Q_g the sum of all cofactors is N / Q_g, which is the unit that takes v_g to x.
    problem.multiplier += cofactor;
  }
  return problem;
}

/// A bound on the size of any partial-fraction code on these groups, without a lattice reduction.
///
/// Fix v_g in some of the groups, whose products multiply to P. That fixes x modulo P, and leaves
/// it at most ceil(window / P) values. Two words with the same x are equal. So the size is at most
/// that many times the rooms of the fixed groups. Fixing a group lowers the bound by about its
/// largest modulus, so those with the largest come first.
inline natural most_partial_fractions(const std::vector<alphabet>& groups, const natural& window) {
  std::vector<natural> largest;
  largest.reserve(groups.size());
  for (const alphabet& group : groups) largest.push_back(group.largest());
  const positions order =
      ordered(position_range(0, groups.size()),
              [&](std::size_t g, std::size_t h) { return largest[h] <=> largest[g]; });
  natural most = window;
  natural values_of_x = window;
  natural rooms = 1;
  for (const std::size_t g : order) {
    if (values_of_x == 1) break;
    const natural product = groups[g].weight(groups[g].all());
    values_of_x = divide_up(values_of_x, product);
    rooms *= product / largest[g];
    most = std::min(most, rooms * values_of_x);
  }
  return most;
}

/// A step of a linear congruential generator, with the constants of Knuth's MMIX. Unlike the
/// distributions of <random>, it gives the same numbers everywhere. Its high bits are the good
/// ones.
inline limb next_pseudo_random(limb state) {
  return state * 6364136223846793005U + 1442695040888963407U;
}

/// Whether that way of `grouping` makes the groups' sizes as equal as can be.
inline bool has_equal_groups(std::size_t way) { return way % 2 == 1; }

/// Cuts the moduli into `count` groups of 2 to `largest` members, in the way with that number.
///
/// Each group gives up its largest modulus for the repair, so the code has most room when those
/// moduli are small. Way 0 achieves that: it sorts the moduli, and cuts off full groups from the
/// top. But how well a box of digits fills the room is a matter of luck, so other ways are tried.
///
/// - Bit 0 of `way` selects the sizes: full groups first (0), or sizes as equal as can be (1).
/// - Ways 0 and 1 keep the sorted order. In the others, bit 1 selects how it is disturbed first:
///   by a shuffle (0), or by swapping way / 4 + 1 pairs of neighbours (1).
///
/// Needs 2 * count <= n <= largest * count, for n moduli.
inline std::vector<alphabet> grouping(const alphabet& moduli, std::size_t count,
                                      std::size_t largest, std::size_t way) {
  positions order = moduli.ascending(moduli.all());
  const std::size_t n = order.size();
  assert(2 * count <= n && ceil_div(n, count) <= largest);
  const bool shuffle = way % 4 < 2;
  limb state = way;
  for (std::size_t swaps = way < 2 ? 0 : shuffle ? n : way / 4 + 1; swaps != 0; --swaps) {
    state = next_pseudo_random(state);
    const auto one = static_cast<std::size_t>(state >> 33) % (n - 1);
    const std::size_t other =
        shuffle ? static_cast<std::size_t>(state >> 17 & 0xFFFF) % n : one + 1;
    std::swap(order[one], order[other]);
  }
  std::vector<alphabet> groups(count);
  for (std::size_t g = count, end = n; g-- != 0;) {
    // A full group must still leave two moduli for each of the g groups below it.
    const std::size_t size =
        has_equal_groups(way) ? ceil_div(end, g + 1) : std::min(largest, end - 2 * g);
    groups[g] = moduli.select(moduli.ascending(picked(order, position_range(end - size, end))));
    end -= size;
  }
  return groups;
}

/// How many ways of `grouping` into `count` groups fit an allowance of work, of some tens of
/// milliseconds, that `sharing` searches share. It counts work, so that no clock decides the code.
inline std::size_t groupings_to_try(const alphabet& moduli, std::size_t count,
                                    std::size_t sharing = 1) {
  constexpr std::size_t allowance = 60'000;
  constexpr std::size_t most_ways = 32;
  // A reduction takes about count^3 operations, on numbers as long as all the moduli together.
  // The 4 and the 16 are rough weights for an operation's fixed cost and for its cost by the limb.
  const std::size_t work = count * count * count * (4 + moduli.limb_count() / 16);
  return count == 1 ? 1 : std::clamp<std::size_t>(allowance / sharing / work, 1, most_ways);
}

/// The largest code that it finds on `count` groups, each of at most ceil(n / count) moduli.
inline lattice_design best_partial_fractions(const alphabet& moduli, std::size_t count,
                                             const natural& window) {
  const std::size_t largest = ceil_div(moduli.size(), count);
  lattice_design best;
  for (std::size_t way = 0; way < groupings_to_try(moduli, count); ++way) {
    lattice_design next =
        fit_lattice(partial_fractions(grouping(moduli, count, largest, way), window));
    if (next.size > best.size) best = std::move(next);
  }
  return best;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

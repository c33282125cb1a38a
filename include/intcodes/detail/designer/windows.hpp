// The sizes and windows that the search on given moduli tries. A *window* is the size of a CR code
// that lends its distance to another code.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/families/lattice/partial_fractions.hpp>
#include <intcodes/detail/search/subset_product.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The size of a CR code on these moduli whose weighted distance is at least D: the largest, if
/// they are few. Two words that are closer than D agree on a set that weighs more than N / D, and
/// that weight divides the difference of their messages. So it is enough that no such set weighs
/// less than the size.
inline natural window_by_weight(const alphabet& moduli, const natural& distance) {
  const natural amplitude = moduli.weight(moduli.all());
  return distance == 1 ? amplitude : least_weight_reaching(moduli, amplitude / distance + 1);
}

/// The weight of a heavy set of these ascending moduli that weighs at most `cap`. It is the
/// heaviest of all if they are few, and otherwise the heaviest run of neighbours.
inline natural most_weight_within(const alphabet& ascending, const natural& cap) {
  natural total = ascending.weight(ascending.all());
  if (total <= cap) return total;
  if (ascending.size() <= max_moduli_for_exact_weight)
    return total / least_weight_reaching(ascending, divide_up(total, cap));  // of the rest
  natural most = 1;
  natural run = 1;
  for (std::size_t first = 0, last = 0; last < ascending.size(); ++last) {
    for (run *= ascending[last]; run > cap; ++first) run = run / ascending[first];
    most = std::max(most, run);
  }
  return most;
}

/// The largest product of the smallest moduli of these groups that is at most `most`.
inline natural counted_window(const std::vector<alphabet>& groups, const natural& most) {
  const alphabet used = joined(groups);
  const std::size_t count = used.prefix_reaching(used.ascending(used.all()), most + 1) - 1;
  return used.weight(used.lightest(count));
}

/// The largest window up to `most` that is tried for these groups.
///
/// A narrower window now and then gives the larger code, since a box of digits may fit it better.
/// So the windows come from a list that does not depend on D, and every one up to D's own is a
/// candidate. The list has the counted windows, which suit nearly equal moduli, and round
/// numbers. Those lie further apart for more groups, whose lattices take longer.
inline natural window_up_to(const std::vector<alphabet>& groups, const natural& most) {
  const std::size_t m = groups.size();
  // A round window is 0 after so many leading bits. That gives 16 windows between one power of two
  // and the next for two groups, and 4 for three. More groups get only powers of two.
  const std::size_t leading = m > 3 ? 1 : 9 - 2 * m;
  // From four groups on, only every (m / 2)-th power of two is round.
  const std::size_t stride = std::max<std::size_t>(m / 2, 1);
  const std::size_t zeros = (most.bits() - std::min(most.bits(), leading)) / stride * stride;
  const natural round = leading == 1 ? natural::power_of_two(zeros) : most >> zeros << zeros;
  return std::max(round, counted_window(groups, most));
}

/// The bits to which a code on a round window is cut down, should it have more.
///
/// By volume, each group but one costs the window its largest modulus. At a large distance that
/// is whole symbols below the proven bound, which alone would leave hundreds of windows to try.
inline double round_window_payload(const std::vector<alphabet>& groups, const natural& window) {
  constexpr double luck = 4;  // the bits by which a code may beat the estimate by volume
  double bits = log2_estimate(window);
  if (groups.size() == 2) return bits + luck;  // their lattices are quick, so nothing is cut
  double least = bits;
  for (const alphabet& group : groups) {
    const double cost = log2_estimate(group.largest());
    bits -= cost;
    least = std::min(least, cost);
  }
  return bits + least + luck;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

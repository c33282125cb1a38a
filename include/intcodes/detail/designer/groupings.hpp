// The ways to cut moduli into groups that the design by weight tries.
//
// A group has at least two moduli. Those that are in no group will hold a constant. That wastes
// them, but a constant needs no helpers, and a small modulus has the worst locality by weight.
#pragma once

#include <algorithm>
#include <vector>

#include <intcodes/detail/families/lattice/partial_fractions.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct moduli_grouping {
  std::vector<alphabet> groups;  // each in ascending order
  bool is_shuffled = false;      // whether it is one of several that differ only by chance
};

/// Up to this many moduli, every grouping is listed. Seven have 877; the 4,140 of eight take
/// seconds.
inline constexpr std::size_t max_length_for_every_grouping = 7;

/// Lists every way to place the moduli from number `next` on. Each joins one of the groups, or
/// starts another. A modulus that stays alone is in no group.
inline void list_every_grouping(const alphabet& ascending, std::size_t next,
                                std::vector<positions>& groups, std::vector<moduli_grouping>& all) {
  if (next == ascending.size()) {
    moduli_grouping made;
    for (const positions& group : groups) {
      if (group.size() > 1) made.groups.push_back(ascending.select(group));
    }
    if (!made.groups.empty()) all.push_back(std::move(made));
    return;
  }
  for (std::size_t g = 0; g < groups.size(); ++g) {
    groups[g].push_back(next);
    list_every_grouping(ascending, next + 1, groups, all);
    groups[g].pop_back();
  }
  groups.push_back({next});
  list_every_grouping(ascending, next + 1, groups, all);
  groups.pop_back();
}

/// Runs of neighbours, each as long as a locality allows. On moduli of very different sizes, the
/// small ones so get shorter groups. The localities go up in sixteenths, to `largest`.
inline void list_longest_runs(const alphabet& ascending, std::size_t largest,
                              std::vector<moduli_grouping>& all) {
  constexpr std::size_t steps = 16;
  const std::size_t n = ascending.size();
  std::vector<double> logs(n);
  for (std::size_t i = 0; i < n; ++i) logs[i] = log2_estimate(ascending.modulus(i));
  positions previous;
  for (std::size_t step = steps + 1; step <= steps * largest; ++step) {
    // A little less, so that rounding does not decide the case of nearly equal moduli.
    const double r = static_cast<double>(step) / steps - 1e-9;
    positions starts{0};
    for (std::size_t i = 0; i < n; starts.push_back(i)) {
      for (double left = r * logs[i++]; i < n && logs[i] <= left;) left -= logs[i++];
    }
    if (starts == previous) continue;
    moduli_grouping made;
    for (std::size_t g = 0; g + 1 < starts.size(); ++g) {
      if (starts[g + 1] - starts[g] > 1)
        made.groups.push_back(ascending.select(position_range(starts[g], starts[g + 1])));
    }
    if (!made.groups.empty()) all.push_back(std::move(made));
    previous = std::move(starts);
  }
}

/// Groupings of the moduli, which are in ascending order. Those with a group of more than `largest`
/// members may be left out. A larger `largest` only adds to the list.
inline std::vector<moduli_grouping> list_groupings(const alphabet& ascending, std::size_t largest) {
  const std::size_t n = ascending.size();
  std::vector<moduli_grouping> all;
  if (n <= max_length_for_every_grouping) {
    std::vector<positions> groups;
    list_every_grouping(ascending, 0, groups, all);
    return all;
  }
  list_longest_runs(ascending, largest, all);
  // Then those that the design by count tries, with all moduli or without the smallest.
  for (std::size_t spare = 0; spare < 2; ++spare) {
    const alphabet used = ascending.select(position_range(spare, n));
    for (std::size_t size = 2; size <= std::min(largest, used.size()); ++size) {
      const std::size_t m = ceil_div(used.size(), size);
      if (2 * m > used.size() || size != ceil_div(used.size(), m)) continue;
      const std::size_t ways = m > max_fraction_groups ? 1 : groupings_to_try(used, m);
      for (std::size_t way = 0; way < ways; ++way)
        all.push_back({grouping(used, m, size, way), /*is_shuffled=*/way >= 2});
    }
  }
  return all;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

// The ways to cut moduli into groups that the search on given moduli tries.
//
// A group has at least two moduli. Those that are in no group will hold a constant. That wastes
// them, but a constant needs no helpers, and a small modulus has the worst locality by weight.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include <intcodes/detail/families/lattice/partial_fractions.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct moduli_grouping {
  std::vector<alphabet> groups;  // each in ascending order
  bool is_shuffled = false;      // whether it is one of several that differ only by chance
  bool is_for_fractions = true;  // false if its lattice would take too long
  bool is_for_parities = false;  // whether it serves local parities alone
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
    made.is_for_fractions = made.groups.size() <= max_fraction_groups;
    if (!made.groups.empty()) all.push_back(std::move(made));
    previous = std::move(starts);
  }
}

/// The smaller moduli cut into as few runs as will do, and one of the largest moduli in each.
inline void list_runs_with_parities(const alphabet& ascending, std::size_t largest,
                                    std::vector<moduli_grouping>& all) {
  const std::size_t n = ascending.size();
  const std::size_t m = ceil_div(n, largest);
  if (2 * m > n) return;
  moduli_grouping made{.groups = {}, .is_for_fractions = false, .is_for_parities = true};
  for (std::size_t g = 0, first = 0; g < m; ++g) {
    const std::size_t last = first + even_share(n - m, m, g);
    made.groups.push_back(ascending.select(united(position_range(first, last), {n - m + g})));
    first = last;
  }
  all.push_back(std::move(made));
}

/// Several ways to cut these moduli into as few groups of up to `size` as hold them.
inline void list_groups_of(const alphabet& used, std::size_t size, measure by,
                           std::vector<moduli_grouping>& all) {
  // A search by count fits few lattices on each grouping, so it can afford more groups, and more
  // sizes: all up to 64, and then sixteen between each power of two and the next.
  const bool by_count = by == measure::count;
  const std::size_t n = used.size();
  const std::size_t m = ceil_div(n, size);
  const bool is_for_fractions = m <= (by_count ? 32 : max_fraction_groups);
  if (2 * m > n || (by_count && !is_for_fractions)) return;
  // Many sizes give the same m. The least of them has groups of nearly equal sizes. The others
  // share one allowance of time, and skip the groupings of equal sizes.
  const bool least = size == ceil_div(n, m);
  if (!least && (!by_count || (size > 64 && size % (std::bit_floor(size) / 16) != 0))) return;
  const std::size_t sharing = least ? 1 : ceil_div(n, m * std::max<std::size_t>(m - 1, 1));
  const std::size_t ways = is_for_fractions ? groupings_to_try(used, m, sharing) : 1;
  for (std::size_t way = 0; way < ways; ++way) {
    if (least || !has_equal_groups(way))
      all.push_back({grouping(used, m, size, way), /*is_shuffled=*/way >= 2, is_for_fractions});
  }
}

/// Groupings of the moduli, which are in ascending order. Those with a group of more than `largest`
/// members may be left out. A larger `largest` only adds to the list, but for the runs with
/// parities, whose code it makes larger.
inline std::vector<moduli_grouping> list_groupings(const alphabet& ascending, std::size_t largest,
                                                   measure by) {
  const std::size_t n = ascending.size();
  std::vector<moduli_grouping> all;
  if (n <= max_length_for_every_grouping) {
    std::vector<positions> groups;
    list_every_grouping(ascending, 0, groups, all);
    return all;
  }
  (by == measure::count ? list_runs_with_parities : list_longest_runs)(ascending, largest, all);
  const alphabet without_smallest = ascending.select(position_range(1, n));
  for (std::size_t size = 2; size <= std::min(largest, n); ++size) {
    list_groups_of(ascending, size, by, all);
    // By count, leaving one out can pay only if it would take a group of its own.
    if (size < n && (by == measure::weight || n % size == 1))
      list_groups_of(without_smallest, size, by, all);
  }
  return all;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

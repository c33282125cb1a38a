// What a repair with costs or checks must do, and the reads that were chosen for it.
#pragma once

#include <cstdint>
#include <vector>

#include <intcodes/detail/code/repair_route.hpp>
#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/types/search.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct repair_goal {
  positions targets;                 ///< to be rebuilt
  positions allowed;                 ///< may be read
  std::vector<std::uint64_t> costs;  ///< of reading each position of the code
  std::size_t checks = 0;            ///< this many wrong reads must not lead to a wrong result

  [[nodiscard]] std::uint64_t cost_of(const positions& reads) const {
    std::uint64_t sum = 0;
    for (const std::size_t i : reads) sum += costs[i];
    return sum;
  }

  /// The same goal, for a code whose position k is position places[k] here. `places` is sorted.
  [[nodiscard]] repair_goal seen_from(const positions& places) const {
    repair_goal part{places_in(places, targets), places_in(places, allowed), {}, checks};
    for (const std::size_t i : places) part.costs.push_back(costs[i]);
    return part;
  }
};

struct chosen_reads {
  verdict exists = verdict::unknown;
  positions reads{};
  bool is_cheapest = false;  ///< it is proven that nothing costs less
  repair_route route{};      ///< it refuses the wrong reads that the goal allows for

  static chosen_reads none_needed() { return {verdict::yes, {}, true}; }

  /// Adds the reads of an independent part of the code, whose positions start at `shift`.
  void add_part(const chosen_reads& part, std::size_t shift) {
    if (exists != verdict::no && part.exists != verdict::yes) exists = part.exists;
    append_shifted(reads, part.reads, shift);
    append_shifted(route, part.route, shift);
    is_cheapest = is_cheapest && part.is_cheapest;
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

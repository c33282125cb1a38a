// The patterns of erasures that decide whether a code is maximally recoverable.
//
// Take a code of n symbols in m groups, with k symbols of payload, and let h = n - m - k. Each
// group mends one loss by itself. So a pattern that takes e_g symbols from group g leaves enough
// only if the sum of max(e_g - 1, 0) is at most h. A code that recovers all such patterns is
// maximal.
//
// A core is a pattern in which that sum is exactly h, and no e_g is 1. If a code recovers every
// core, it is maximal:
// 1. Add losses to a pattern until the sum is h. That can only make it harder.
// 2. Take away each loss that is alone in its group. The group mends it, so that changes nothing.
#pragma once

#include <vector>

#include <intcodes/detail/crt/positions.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The number of cores, for groups of these sizes.
inline natural count_cores(const positions& sizes, std::size_t h) {
  std::vector<natural> ways(h + 1);  // to reach each sum with the groups so far
  ways[0] = 1;
  for (const std::size_t size : sizes) {
    for (std::size_t sum = h; sum != 0; --sum) {
      natural choices = size;  // of e positions in the group
      for (std::size_t e = 2; e <= size && e - 1 <= sum; ++e) {
        choices = choices * (size + 1 - e) / e;
        ways[sum] += choices * ways[sum - (e - 1)];
      }
    }
  }
  return ways[h];
}

/// Lists the cores, for groups of these sizes that lie end to end.
class core_list {
 public:
  /// Returns whether to stop.
  using visitor = function_ref<bool(const positions&)>;

  core_list(const positions& sizes, visitor visit) : sizes_(sizes), visit_(visit) {}

  /// Returns whether the visitor stopped it.
  bool run(std::size_t h) { return extend(0, 0, h); }

 private:
  /// Adds `missing` to the sum, from group g on. That group begins at position `start`.
  bool extend(std::size_t g, std::size_t start, std::size_t missing) {
    if (missing == 0) return visit_(erased_);
    for (; g < sizes_.size(); start += sizes_[g++]) {
      for (std::size_t e = 2; e <= sizes_[g] && e - 1 <= missing; ++e) {
        positions lost = position_range(0, e);
        do {
          append_shifted(erased_, lost, start);
          if (extend(g + 1, start + sizes_[g], missing - (e - 1))) return true;
          erased_.resize(erased_.size() - e);
        } while (next_subset(lost, sizes_[g]));
      }
    }
    return false;
  }

  const positions& sizes_;
  visitor visit_;
  positions erased_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Information sets, and degeneracy.
#pragma once

#include <vector>

#include <intcodes/detail/border/codes.hpp>

namespace intcodes {

/// Sets of positions, in lexicographic order. If the budget ended first, `complete` is false and
/// these are the ones found until then.
struct set_list {
  std::vector<positions> sets;
  bool complete = true;
};

namespace detail {

/// All minimal subsets of `pool` that determine `targets`, by backtracking.
inline set_list minimal_sets(structure& code, const positions& targets, const positions& pool) {
  constexpr std::size_t most_entries = std::size_t{1} << 23;
  set_list found;
  const auto works = [&](const positions& set) {
    const bool allowed = found.complete && code.budget().spend(30 + 2 * pool.size());
    const verdict answer = allowed ? code.determines(set, targets).determined : verdict::unknown;
    if (answer == verdict::unknown) found.complete = false;
    return answer == verdict::yes;
  };
  positions places;  // of the chosen members, in the pool
  for (std::size_t next = 0, entries = 0; found.complete;) {
    const positions chosen = picked(pool, places);
    if (works(chosen)) {
      const auto needed = [&](std::size_t i) { return !works(without(chosen, {i})); };
      if (std::all_of(chosen.begin(), chosen.end(), needed) && found.complete) {
        found.sets.push_back(chosen);
        found.complete = (entries += 4 + chosen.size()) < most_entries;
      }
    } else if (next < pool.size() &&
               works(united(chosen, picked(pool, position_range(next, pool.size()))))) {
      places.push_back(next++);
      continue;
    }
    if (places.empty()) break;
    next = places.back() + 1;
    places.pop_back();
  }
  return found;
}

}  // namespace detail

/// Whether the restriction to `set` keeps all K codewords apart. One product for a CR code; at most
/// one pass over the codewords otherwise.
template <integer_code Code>
[[nodiscard]] verdict is_information_set(const Code& code, const positions& set,
                                         const search_options& options = {}) {
  detail::inquiry analysis(code, options);
  const detail::alphabet& moduli = analysis->moduli();
  const positions known = moduli.checked("the set", set);
  if (moduli.weight(known) < analysis->code().size()) return verdict::no;
  return analysis->determines(known, moduli.all()).determined;
}

/// The information sets that have no smaller one inside them. There may be exponentially many.
template <integer_code Code>
[[nodiscard]] set_list minimal_information_sets(const Code& code,
                                                const search_options& options = {}) {
  detail::inquiry analysis(code, options);
  return detail::minimal_sets(*analysis, analysis->moduli().all(), analysis->moduli().all());
}

/// Whether some position cannot be recovered from all the others; that is, whether d = 1.
template <integer_code Code>
[[nodiscard]] verdict is_degenerate(const Code& code, const search_options& options = {}) {
  detail::inquiry analysis(code, options);
  if (analysis->code().size() == 1) return verdict::no;
  const detail::distance_bounds d = analysis->distance(detail::measure::count);
  return d.lower > 1 ? verdict::no : d.upper == 1 ? verdict::yes : verdict::unknown;
}

}  // namespace intcodes

// The entry points that ask which symbols determine which: information sets, which determine the
// message; helper sets, which determine one symbol; and locality, which measures the lightest of
// those.
#pragma once

#include <algorithm>

#include <intcodes/detail/search/analysis_run.hpp>
#include <intcodes/detail/search/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// All subsets of `pool` that determine `targets`, and have no smaller such set inside them.
///
/// It goes through the subsets in lexicographic order, depth first. A set that works is not
/// extended, and is recorded if each member is needed. A set that does not work is extended only if
/// it would with all the later members of the pool.
inline set_list minimal_sets(structure& code, const positions& targets, const positions& pool) {
  // 64 MiB of results, in words. Each set takes its members, and about four more.
  constexpr std::size_t most_entries = std::size_t{1} << 23;
  set_list found;
  const auto works = [&](const positions& set) {
    const bool allowed = found.complete && code.budget().spend(30 + 2 * pool.size());
    const verdict answer = allowed ? code.decide(set, targets) : verdict::unknown;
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

inline std::size_t checked_position(const code_handle& code, std::size_t i) {
  return code->moduli().checked("the request", {i})[0];
}

INTCODES_ENTRY verdict determines(const code_handle& code, const positions& set,
                                  std::optional<std::size_t> i, const search_options& options) {
  const alphabet& moduli = code->moduli();
  const positions known = moduli.checked("the set", set);
  if (i && contains(known, *i))
    reject({"the set contains position ", *i, ", which it is meant to help"});
  analysis_run analysis(code, options);
  return i ? analysis->decide(known, {checked_position(code, *i)})
           : analysis->recovers(moduli.all_but(known));
}

INTCODES_ENTRY set_list minimal_sets(const code_handle& code, std::optional<std::size_t> i,
                                     const search_options& options) {
  const positions all = code->moduli().all();
  analysis_run analysis(code, options);
  if (!i) return minimal_sets(*analysis, all, all);
  return minimal_sets(*analysis, {checked_position(code, *i)}, without(all, {*i}));
}

INTCODES_ENTRY verdict degenerate(const code_handle& code, const search_options& options) {
  if (code->size() == 1) return verdict::no;
  const distance_bounds d = analysis_run(code, options)->distance(measure::count);
  return d.lower > 1 ? verdict::no : d.upper == 1 ? verdict::yes : verdict::unknown;
}

INTCODES_ENTRY std::vector<helper_bounds> find_helpers(const code_handle& code,
                                                       const positions& wanted,
                                                       const search_options& options) {
  analysis_run analysis(code, options);
  std::vector<helper_bounds> all;
  all.reserve(wanted.size());
  for (const std::size_t i : wanted) all.push_back(analysis->helpers_of(checked_position(code, i)));
  return all;
}

INTCODES_ENTRY locality_bounds find_locality(const code_handle& code, std::optional<std::size_t> i,
                                             const search_options& options) {
  analysis_run analysis(code, options);
  return i ? analysis->locality_of(checked_position(code, *i)) : analysis->locality();
}

INTCODES_END_COLD
}  // namespace intcodes::detail

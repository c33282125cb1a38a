// The shortening walk: the proof of the corrected LRC bound, run on a code.
#pragma once

#include <utility>
#include <vector>

#include <intcodes/analysis/distance.hpp>

namespace intcodes {

/// Two codewords that agree on a set T, which shows that D <= N / wt(T).
template <integer Int, integer Symbol>
struct walk_certificate {
  struct step {
    std::size_t position;
    positions helpers;
  };

  std::vector<step> steps;  ///< each put a position into T, with its lightest helper set
  positions agreement;      ///< T
  Int bound;                ///< N / wt(T)
  codeword_pair<Int, Symbol> witness;
};

/// Grows T by positions with their helper sets, then by single positions, while T stays short of an
/// information set. It replaces Algorithm 1 of the paper. Needs K >= 2. Costs up to n calls each of
/// find_helper_set and is_information_set, and fails if the budget does not cover them.
template <integer_code Code>
result<walk_certificate<detail::int_of<Code>, detail::symbol_of<Code>>> shortening_walk(
    const Code& code, const search_options& options = {}) {
  using namespace detail;
  inquiry analysis(code, options);
  require_two_words(analysis->code().size());
  const positions all = analysis->moduli().all();
  walk_certificate<int_of<Code>, symbol_of<Code>> walk;
  message_pair pair{0, 1};
  bool unsure = false;
  const auto grow = [&](const positions& more) {
    positions larger = united(walk.agreement, more);
    const bool allowed = analysis->budget().spend(20 + 4 * all.size());
    const finding found = allowed ? analysis->determines(larger, all) : finding{};
    unsure = found.determined == verdict::unknown;
    if (found.determined != verdict::no) return false;
    walk.agreement = std::move(larger);
    pair = found.witness;
    return true;
  };
  for (const std::size_t i : all) {
    if (contains(walk.agreement, i)) continue;
    const helper_bounds found = analysis->helpers_of(i);
    if (found.exists != verdict::yes || !grow(united(found.set.members, {i}))) break;
    walk.steps.push_back({i, found.set.members});
  }
  for (const std::size_t i : without(all, walk.agreement)) {
    if (!unsure) grow({i});
  }
  if (unsure)
    return failure{failure_reason::unfinished, "the walk did not end within the search budget"};
  walk.bound = to_integer<int_of<Code>>(analysis->moduli().weight(without(all, walk.agreement)));
  walk.witness = to_witness<Code>(analysis->code(), pair);
  return walk;
}

}  // namespace intcodes

// The entry points for distances: the least one, how many pairs of words lie at each, and the walk
// that proves a bound on the least.
#pragma once

#include <intcodes/detail/search/analysis_run.hpp>
#include <intcodes/detail/search/entry.hpp>
#include <intcodes/detail/search/pair_counts.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY distance_bounds find_distance(const code_handle& code, measure by,
                                             const search_options& options) {
  require_two_words(code->size());
  return analysis_run(code, options)->distance(by);
}

INTCODES_ENTRY result<distance_counts> count_distances(const code_handle& handle,
                                                       const search_options& options) {
  // The result's counts have 64 bits. From 2^44 words on, the pairs are too many for any
  // max_distance_classes such counts.
  const failure too_many{
      failure_reason::unfinished,
      "2^64 or more pairs of words lie at one distance, which is too many to count"};
  if (handle->size().bits() > 44) return too_many;
  std::optional<distance_counts> counts = count_pairs(*analysis_run(handle, options));
  if (!counts) {
    return failure{failure_reason::unfinished,
                   "the code has too many pairs of words for the search budget"};
  }
  for (const auto& entry : *counts) {
    if (entry.second.size() > 1) return too_many;
  }
  return std::move(*counts);
}

/// It grows a set of positions for as long as two codewords agree on it.
///
/// 1. Add a position together with its lightest helpers, and repeat. The position adds weight to
///    the set, but tells no more words apart than its helpers do.
/// 2. Once such a step would determine the message, add single positions that do not.
INTCODES_ENTRY result<walk_record> walk_code(const code_handle& code,
                                             const search_options& options) {
  analysis_run analysis(code, options);
  require_two_words(analysis->code().size());
  const positions all = analysis->moduli().all();
  walk_record walk;
  bool unsure = false;
  // Adds these positions, unless the set would then determine the message.
  const auto grow = [&](const positions& more) {
    positions larger = united(walk.agreement, more);
    const bool allowed = analysis->budget().spend(20 + 4 * all.size());
    const finding found = allowed ? analysis->determines(larger, all) : finding{};
    unsure = found.determined == verdict::unknown;
    if (found.determined != verdict::no) return false;
    walk.agreement = std::move(larger);
    walk.witness = found.witness;
    return true;
  };
  for (const std::size_t i : all) {
    if (contains(walk.agreement, i)) continue;
    const helper_bounds found = analysis->helpers_of(i);
    if (found.exists != verdict::yes || !grow(united(found.set.members, {i}))) break;
    walk.steps.emplace_back(i, found.set.members);
  }
  for (const std::size_t i : without(all, walk.agreement)) {
    if (!unsure) grow({i});
  }
  if (unsure)
    return failure{failure_reason::unfinished, "the walk did not end within the search budget"};
  return walk;
}

INTCODES_END_COLD
}  // namespace intcodes::detail

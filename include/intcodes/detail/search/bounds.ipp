// The entry points for bounds on the distance and the size of a code. lrc_inequality.hpp and
// closure_bound.hpp do the work.
#pragma once

#include <intcodes/detail/search/analysis_run.hpp>
#include <intcodes/detail/search/closure_bound.hpp>
#include <intcodes/detail/search/entry.hpp>
#include <intcodes/detail/search/lrc_inequality.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

INTCODES_ENTRY weighed_set find_singleton(const alphabet& moduli, const natural& size,
                                          const search_options& options) {
  require_two_words(size);
  search_budget budget(options);
  return singleton_set(moduli, size, budget);
}

INTCODES_ENTRY real_bound bound_distance(const alphabet& moduli, const natural& size,
                                         const log_ratio& r, const search_options& options) {
  search_budget budget(options);
  return distance_bound(moduli, size, &r, budget);
}

INTCODES_ENTRY real_bound bound_distance(const code_handle& code, const search_options& options) {
  require_two_words(code->size());
  analysis_run analysis(code, options);
  const locality_bounds r = analysis->locality();
  // The bound grows with r, so the upper end is the safe one. Without a locality, only Singleton
  // holds.
  return distance_bound(code->moduli(), code->size(), r.exists == verdict::yes ? &r.upper : nullptr,
                        analysis->budget());
}

INTCODES_ENTRY real_bound bound_size(const alphabet& moduli, const natural& distance,
                                     const log_ratio& r, const search_options& options) {
  search_budget budget(options);
  return size_bound(moduli, distance, r, budget);
}

INTCODES_ENTRY real_bound bound_by_closure(const alphabet& moduli, const natural& distance,
                                           const log_ratio& r, const search_options& options) {
  search_budget budget(options);
  return closure_size_bound(moduli, distance, r, budget);
}

INTCODES_ENTRY real_bound bound_by_closure(const alphabet& moduli, const natural& distance,
                                           double r, const search_options& options) {
  return bound_by_closure(moduli, distance, ratio_from_above(useful_locality(moduli, r)), options);
}

INTCODES_END_COLD
}  // namespace intcodes::detail

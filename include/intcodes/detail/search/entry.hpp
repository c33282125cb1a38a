// The entry points of analysis and repair: one for each kind of request in analysis/.
//
// Each checks the caller's positions, starts a budget from the options, and puts its questions to
// the code's structure. None of them knows any family of codes.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/findings.hpp>
#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/code/plan.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/types/repair_policy.hpp>
#include <intcodes/types/set_list.hpp>

namespace intcodes::detail {

// Distances; defined in distances.ipp.

/// The minimum distance, by weight or by count. Refuses a code of one word.
INTCODES_ENTRY distance_bounds find_distance(const code_handle& code, measure by,
                                             const search_options& options);

/// Fails if the budget does not suffice, or if a count needs more than 64 bits.
INTCODES_ENTRY result<distance_counts> count_distances(const code_handle& handle,
                                                       const search_options& options);

/// A large set of positions on which two codewords agree, and how it was built.
struct walk_record {
  std::vector<std::pair<std::size_t, positions>> steps;  // a position that joined, and its helpers
  positions agreement;
  message_pair witness{0, 1};  // their words agree on that set
};

/// Runs the proof of the LRC bound on a code. Refuses a code of one word.
INTCODES_ENTRY result<walk_record> walk_code(const code_handle& code,
                                             const search_options& options);

// Which symbols determine which; defined in helpers.ipp. Where these take an optional position i,
// they ask about the symbol there, and without one about the whole message.

INTCODES_ENTRY verdict determines(const code_handle& code, const positions& set,
                                  std::optional<std::size_t> i, const search_options& options);

/// The sets that determine it, and have no smaller such set inside them.
INTCODES_ENTRY set_list minimal_sets(const code_handle& code, std::optional<std::size_t> i,
                                     const search_options& options);

/// Whether some position is not determined by all the others.
INTCODES_ENTRY verdict degenerate(const code_handle& code, const search_options& options);

/// The lightest helpers of each of these positions, on one budget.
INTCODES_ENTRY std::vector<helper_bounds> find_helpers(const code_handle& code,
                                                       const positions& wanted,
                                                       const search_options& options);

/// The locality of position i or, without one, the largest of all.
INTCODES_ENTRY locality_bounds find_locality(const code_handle& code, std::optional<std::size_t> i,
                                             const search_options& options);

// Which erasures a code survives; defined in survival.ipp.

/// Whether the positions that are not erased determine the message.
INTCODES_ENTRY verdict recoverable(const code_handle& code, const positions& erased,
                                   const search_options& options);

/// A row for each number of losses, from the Hamming distance on.
INTCODES_ENTRY std::vector<survival_row> find_survival(const code_handle& code,
                                                       const search_options& options);

// Bounds that hold for every code with the given parameters; defined in bounds.ipp. N is the
// product of the moduli, K the size, and r the locality.

/// The lightest set that weighs more than N / K. By Singleton, no distance exceeds its weight.
INTCODES_ENTRY weighed_set find_singleton(const alphabet& moduli, const natural& size,
                                          const search_options& options);

/// An upper bound on the weighted distance.
INTCODES_ENTRY real_bound bound_distance(const alphabet& moduli, const natural& size,
                                         const log_ratio& r, const search_options& options);

/// The same at the code's own locality.
INTCODES_ENTRY real_bound bound_distance(const code_handle& code, const search_options& options);

/// An upper bound on K, for a weighted distance of at least `distance`.
INTCODES_ENTRY real_bound bound_size(const alphabet& moduli, const natural& distance,
                                     const log_ratio& r, const search_options& options);

/// The closure bound on K, or the last one if that is lower. A real locality is finite and not
/// negative.
INTCODES_ENTRY real_bound bound_by_closure(const alphabet& moduli, const natural& distance,
                                           const log_ratio& r, const search_options& options);
INTCODES_ENTRY real_bound bound_by_closure(const alphabet& moduli, const natural& distance,
                                           double r, const search_options& options);

// Repair; defined in repair.ipp.

/// A plan that rebuilds the `lost` symbols, and reads neither those nor the `unavailable` ones.
INTCODES_ENTRY result<std::shared_ptr<const plan_state>> make_plan(const code_handle& handle,
                                                                   const positions& lost,
                                                                   const positions& unavailable,
                                                                   const repair_policy& policy,
                                                                   const search_options& options);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ANALYSIS)
#include <intcodes/detail/search/bounds.ipp>
#include <intcodes/detail/search/distances.ipp>
#include <intcodes/detail/search/helpers.ipp>
#include <intcodes/detail/search/repair.ipp>
#include <intcodes/detail/search/survival.ipp>
#endif

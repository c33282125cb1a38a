// A code for any layout of checks.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <type_traits>
#include <vector>

#include <intcodes/codes/matrix_code.hpp>
#include <intcodes/design/design.hpp>
#include <intcodes/types/check_layout.hpp>

namespace intcodes {

/// A nearly largest matrix_code in which the members of each check survive distance - 1 losses by
/// themselves. The code keeps its checks, also when it is stored, and a repair reads the smallest
/// that will do. Checks that follow from one another, as rows and columns do, share their cost.
///
/// With layout.distance, it also proves that Hamming distance. With layout.maximal, it proves that
/// the code recovers every pattern that the layout allows: those that a linear code with the same
/// checks, over a large field, recovers. docs/checks.md says exactly which they are. Either proof
/// decides each pattern that no single check can begin to mend, and costs some ten bits of payload.
/// If that would take more than about half a minute, or if the layout does not allow the distance,
/// it fails at once and says so.
///
/// A malformed layout throws std::invalid_argument, which names the check. Fifteen checks take
/// about a second. options.progress gets the share of the work that is done, and options.stop ends
/// it as `unfinished`; options.budget plays no part.
///
/// @code
/// // Three rows and three columns: each symbol has two repair sets.
/// const auto made = ic::design_from_checks({.length = 9,
///                                           .checks = {{{0, 1, 2}}, {{3, 4, 5}}, {{6, 7, 8}},
///                                                      {{0, 3, 6}}, {{1, 4, 7}}, {{2, 5, 8}}}});
/// assert(made->code.designed_distance() == 4 && made->payload_bits > 3.8 * 62);
/// assert((ic::plan_repair(made->code, {4}, /*unavailable=*/{3})->reads() == ic::positions{1, 7}));
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design_from_checks(const check_layout& layout,
                                                      const search_options& options = {}) {
  return detail::to_design<design_result<Int, Symbol>>(detail::design_checks(layout, {}, options));
}

/// The same on exactly these pairwise coprime moduli, in this order. layout.length may be left 0.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design_from_checks(
    const check_layout& layout, const std::vector<std::type_identity_t<Symbol>>& moduli,
    const search_options& options = {}) {
  return detail::to_design<design_result<Int, Symbol>>(
      detail::design_checks(layout, detail::to_alphabet(moduli), options));
}

}  // namespace intcodes

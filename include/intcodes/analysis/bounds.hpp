// Bounds on the distance and the size of a code.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <algorithm>
#include <limits>
#include <type_traits>
#include <vector>

#include <intcodes/analysis/distance.hpp>
#include <intcodes/analysis/locality.hpp>
#include <intcodes/detail/border/analysis.hpp>
#include <intcodes/detail/border/locality.hpp>

namespace intcodes {

/// A proven upper bound on an integer. `log2` is that of the real bound, before it was rounded
/// down.
template <integer Int>
struct proven_bound {
  Int value;    ///< the bound, rounded down
  double log2;  ///< its size in bits
};

/// Singleton: D <= min{wt(I) : wt(I) > N / K}. That minimum is a subset-product problem; if it is
/// not settled, `upper` is still a true bound. Needs K >= 2.
template <integer_code Code>
[[nodiscard]] interval<detail::int_of<Code>> singleton_bound(const Code& code,
                                                             const search_options& options = {}) {
  const detail::code_handle handle = detail::borrow(code);
  return detail::to_singleton<detail::int_of<Code>>(handle->moduli(), handle->size(), options);
}

/// The same from the moduli and the size alone, for 2 <= size <= N.
template <integer Int = detail::default_int>
[[nodiscard]] interval<Int> singleton_bound(const std::vector<std::type_identity_t<Int>>& moduli,
                                            const std::type_identity_t<Int>& size,
                                            const search_options& options = {}) {
  const detail::bare_parameters code(moduli, "size", size);
  return detail::to_singleton<Int>(code.moduli, code.given, options);
}

/// The corrected bound on D for any code with these moduli and this size whose locality is at most
/// r: the least of Singleton and two LRC inequalities, rounded outward. Costs what Singleton does.
template <integer Int = detail::default_int>
[[nodiscard]] proven_bound<Int> lrc_bound(const std::vector<std::type_identity_t<Int>>& moduli,
                                          const std::type_identity_t<Int>& size,
                                          const locality_ratio<Int>& r,
                                          const search_options& options = {}) {
  const detail::bare_parameters code(moduli, "size", size);
  const detail::log_ratio ratio = detail::positive_locality(r);
  return detail::to_bound<proven_bound, Int>(
      detail::bound_distance(code.moduli, code.given, ratio, options));
}

/// The same at a code's own locality, which is computed. A degenerate code gets Singleton's bound.
template <integer_code Code>
[[nodiscard]] proven_bound<detail::int_of<Code>> lrc_bound(const Code& code,
                                                           const search_options& options = {}) {
  return detail::to_bound<proven_bound, detail::int_of<Code>>(
      detail::bound_distance(detail::borrow(code), options));
}

/// The corrected bound solved for K, for any code of distance at least D and locality at most r.
/// Needs 2 <= D <= N. The search keeps to the budget.
template <integer Int = detail::default_int>
[[nodiscard]] proven_bound<Int> lrc_size_bound(const std::vector<std::type_identity_t<Int>>& moduli,
                                               const std::type_identity_t<Int>& distance,
                                               const locality_ratio<Int>& r,
                                               const search_options& options = {}) {
  const detail::bare_parameters code(moduli, "distance", distance);
  return detail::to_bound<proven_bound, Int>(
      detail::bound_size(code.moduli, code.given, detail::positive_locality(r), options));
}

/// A far stronger bound on K for few moduli, which may share factors: whichever helpers a code has,
/// some light set of positions determines its words. docs/paper.md has the proof. Needs
/// 2 <= D <= N. An infinite r asks for no locality, and a NaN throws std::invalid_argument.
///
/// Six moduli take milliseconds, and ten may use up the budget; the result is then still a true
/// bound. It is never above lrc_size_bound, which is all that it gives for more than 16 moduli.
///
/// @code
/// assert(ic::closure_bound({59, 61, 71, 67, 79, 73}, /*distance=*/298351, 2.04).value == 255529);
/// @endcode
template <integer Int = detail::default_int>
[[nodiscard]] proven_bound<Int> closure_bound(const std::vector<std::type_identity_t<Int>>& moduli,
                                              const std::type_identity_t<Int>& distance, double r,
                                              const search_options& options = {}) {
  const detail::bare_parameters code(moduli, "distance", distance);
  const double finite = detail::checked_locality(r).value_or(std::numeric_limits<double>::max());
  return detail::to_bound<proven_bound, Int>(
      detail::bound_by_closure(code.moduli, code.given, finite, options));
}

/// The same for a locality such as that of a code.
template <integer Int = detail::default_int>
[[nodiscard]] proven_bound<Int> closure_bound(const std::vector<std::type_identity_t<Int>>& moduli,
                                              const std::type_identity_t<Int>& distance,
                                              const locality_ratio<Int>& r,
                                              const search_options& options = {}) {
  const detail::bare_parameters code(moduli, "distance", distance);
  return detail::to_bound<proven_bound, Int>(
      detail::bound_by_closure(code.moduli, code.given, detail::positive_locality(r), options));
}

/// log2(lrc_bound) - log2(D): how many bits of distance the code gives away. Costs lrc_bound and
/// minimum_distance.
template <integer_code Code>
[[nodiscard]] interval<double> lrc_gap(const Code& code, const search_options& options = {}) {
  const double bound = lrc_bound(code, options).log2;
  const auto distance = minimum_distance(code, options);
  return {bound - intcodes::bits(distance.upper), bound - intcodes::bits(distance.lower)};
}

/// log2 of N (q_max / K)^(1 + 1/r), the bound as arXiv:2604.26756v1 prints it. It is NOT a bound:
/// CR((11, 13, 15, 16), 143) exceeds it. It is here to reproduce the paper. O(n).
template <integer Int = detail::default_int>
[[nodiscard]] double printed_lrc_bound_log2(const std::vector<std::type_identity_t<Int>>& moduli,
                                            const std::type_identity_t<Int>& size,
                                            const locality_ratio<Int>& r) {
  using detail::log2_estimate;
  const detail::bare_parameters code(moduli, "size", size);
  const double exponent = 1 + 1 / detail::positive_locality(r).estimate();
  return log2_estimate(code.moduli.weight(code.moduli.all())) +
         exponent * (log2_estimate(code.moduli.largest()) - log2_estimate(code.given));
}

}  // namespace intcodes

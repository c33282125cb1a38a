// Maximally recoverable codes: those that survive every pattern of erasures that their groups and
// their payload allow.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <concepts>
#include <type_traits>
#include <vector>

#include <intcodes/design/design.hpp>
#include <intcodes/design/linear_code.hpp>

namespace intcodes {

/// A partial-fraction code with the guarantees of design(request), and one more. Its m groups are
/// the fewest runs of at most locality + 1 positions. Their sizes differ by at most one, and the
/// longer ones come last: 11 symbols at locality 3 are 3, 4 and 4. It recovers every pattern that
/// has at most distance - 2 losses beyond the first loss in each group. No code with those groups
/// and length - m - (distance - 2) symbols of payload recovers any other. Its payload is some ten
/// bits below that of a plain partial-fraction code.
///
/// So its true Hamming distance can be above the request's. With groups of r + 1 and a request for
/// d, it is at least d + floor((d - 2) / r). designed_distance(), and with it the number of wrong
/// symbols that are corrected, need not rise.
///
/// The recovery is proven by checking each of the hardest patterns, the "cores". Up to 24 symbols
/// at distance 4 take under a second. The limit is 200,000 cores, and a request with more fails at
/// once, with their number. Up to distance 7 that many take under half a minute; beyond it, a code
/// of many groups can take minutes. options.progress gets the share of the work that is done, and
/// options.stop ends it as `unfinished`; options.budget plays no part. The same request gives the
/// same code.
///
/// Without a locality there is one group, whose patterns the distance covers. The code is then that
/// of design(request).
///
/// @code
/// const auto made = ic::design_maximal({.length = 10, .locality = 4, .distance = 4});
/// assert(ic::is_recoverable(made->code, {0, 1, 5, 6}) == ic::verdict::yes);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design_maximal(const design_request& request,
                                                  const search_options& options = {}) {
  return detail::to_design<design_result<Int, Symbol>>(
      detail::design_maximal_code(request, options));
}

/// The same on exactly these pairwise coprime moduli, in an order of the designer's choice. Moduli
/// that lie close together, such as consecutive primes, can cost a whole symbol of payload, and
/// moduli of very different sizes more. On the latter, the longer groups need not come last;
/// write_code lists the groups.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design_maximal(
    const std::vector<std::type_identity_t<Symbol>>& moduli, std::size_t locality,
    std::size_t distance, const search_options& options = {}) {
  return detail::to_design<design_result<Int, Symbol>>(
      detail::design_maximal_on_moduli(detail::to_alphabet(moduli), locality, distance, options));
}

/// The same for a locality or a distance in floating point. Throws std::invalid_argument unless
/// both are whole numbers.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t, class Locality,
          class Distance>
requires detail::counts_with_a_real<Locality, Distance> result<design_result<Int, Symbol>>
design_maximal(const std::vector<std::type_identity_t<Symbol>>& moduli, Locality locality,
               Distance distance, const search_options& options = {}) {
  return intcodes::design_maximal<Int, Symbol>(moduli, detail::whole_count("locality", locality),
                                               detail::whole_count("distance", distance), options);
}

/// The same with no locality, which is design(moduli, distance).
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t,
          std::integral Count>
result<design_result<Int, Symbol>> design_maximal(
    const std::vector<std::type_identity_t<Symbol>>& moduli, Count distance) {
  return intcodes::design<Int, Symbol>(moduli, distance);
}

/// A code as design_linear gives, which also recovers all the patterns that design_maximal
/// promises. Its entries hold a few bits less, and it encodes to other words than design_linear's
/// code does. The same request gives the same code, on any machine. The cost, the limit and the
/// options are those of design_maximal.
template <integer Int = detail::default_int>
result<linear_code<Int>> design_maximal_linear(const linear_request<Int>& request,
                                               const search_options& options = {}) {
  const auto made = detail::design_maximal_linear_map(
      request.length, request.locality, request.distance, request.bits,
      detail::checked_natural("bound", request.bound), request.blocks, options);
  if (!made) return made.error();
  return detail::access::make<linear_code<Int>>(*made);
}

}  // namespace intcodes

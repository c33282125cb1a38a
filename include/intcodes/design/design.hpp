// From what a user needs to the best code that the library knows.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include <intcodes/design/families.hpp>
#include <intcodes/detail/border/design.hpp>
#include <intcodes/types/bindings.hpp>

namespace intcodes {

/// A designed code, and how close it comes to the bound.
///
/// @code
/// const auto made = ic::design({.length = 10, .locality = 4, .distance = 4});
/// assert(made->payload_bits > 371 && made->bound_bits < 372.001);
/// auto word = made->code.encode(123456789);
/// word[7] ^= 1;
/// assert(made->code.decode(word, /*erased=*/{0})->message == 123456789);
/// @endcode
template <integer Int, symbol_for<Int> Symbol>
struct design_result {
  any_code<Int, Symbol> code;  ///< it keeps the requested guarantees
  code_family family;          ///< the family that won
  double payload_bits;         ///< log2 of the number of messages
  /// No code on these moduli that keeps the requested guarantees has a larger payload. It is the
  /// least of lrc_size_bound, of what a brief search gives for closure_bound and, where symbols are
  /// counted, of Singleton's bound and the classical bound for local codes.
  double bound_bits;
  bool is_largest = false;  ///< whether the size equals that bound, in exact arithmetic
};

namespace detail {

/// A structured binding has the first four fields.
template <class Int, class Symbol>
struct bound_fields<design_result<Int, Symbol>> {
  using type = design_result<Int, Symbol>;
  static constexpr std::tuple members{&type::code, &type::family, &type::payload_bits,
                                      &type::bound_bits};
};

}  // namespace detail

/// The request itself if it can be met, and otherwise the nearest one that can. First each field is
/// brought within its limits. If the requested family then has no code, the length grows by up to
/// 12; if that does not help, or no length was given, the result names no family. A payload that is
/// too large becomes the largest there is. Costs a few calls of design.
[[nodiscard]] inline design_request nearest_request(const design_request& wanted) {
  return detail::nearest_possible(wanted);
}

/// The code with the largest payload that the designer finds among its families, with the requested
/// guarantees proven: its designed_distance() is at least the distance, and any one symbol can be
/// rebuilt from at most `locality` others. So the distance is at least 2, even if the request has
/// no locality. A larger length or locality, or a smaller distance, never carries less. Within a
/// release, the same request gives the same code. An impossible one fails with the limit that it
/// breaks and the nearest request that works. Mostly takes under a second; partial fractions alone
/// can take a few, on a hundred small symbols at a large distance.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design(const design_request& request) {
  return detail::to_design<design_result<Int, Symbol>>(detail::design_code(request));
}

/// A code with those guarantees on exactly these pairwise coprime moduli, in an order of the
/// designer's choice: code.moduli() says which position has which. It is the largest that the
/// designer finds among the families of design_by_weight, but for Tamo-Barg codes. A larger
/// locality never carries less; nor, on up to 16 moduli, does a smaller distance. Takes about a
/// second at most for up to 64 moduli.
///
/// The locality counts symbols, and plan_repair saves bits. So on moduli of very different sizes, a
/// plan may read more symbols than the locality, if they are lighter together. To read no more than
/// the locality, pass it repair_policy().with_equal_costs().
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design(const std::vector<std::type_identity_t<Symbol>>& moduli,
                                          std::size_t locality, std::size_t distance) {
  return detail::to_design<design_result<Int, Symbol>>(
      detail::design_on_moduli(detail::to_alphabet(moduli), locality, distance));
}

/// The same for a locality or a distance in floating point. Throws std::invalid_argument unless
/// both are whole numbers.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t, class Locality,
          class Distance>
requires detail::counts_with_a_real<Locality, Distance> result<design_result<Int, Symbol>> design(
    const std::vector<std::type_identity_t<Symbol>>& moduli, Locality locality, Distance distance) {
  return intcodes::design<Int, Symbol>(moduli, detail::whole_count("locality", locality),
                                       detail::whole_count("distance", distance));
}

/// The same with no limit on the locality. That is a CR code, and no code is larger.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t,
          std::integral Count>
result<design_result<Int, Symbol>> design(const std::vector<std::type_identity_t<Symbol>>& moduli,
                                          Count distance) {
  return intcodes::design<Int, Symbol>(moduli, SIZE_MAX, static_cast<std::size_t>(distance));
}

/// A code on exactly these pairwise coprime moduli, by the paper's measures: its minimum_distance
/// is at least `distance`, and its locality at most the real number `locality`. Both are proven in
/// exact arithmetic. Without a locality, or with an infinite one, it asks for none. A NaN throws
/// std::invalid_argument.
///
/// It is the largest that the designer finds among CR codes, products, local parities, partial
/// fractions, Tamo-Barg codes, matrix codes of sums on up to seven moduli, and lists of words on
/// up to four tiny ones. The designer orders the moduli, and may let some hold a constant.
/// A smaller distance or a larger locality never carries less. It fails, at once and with the limit
/// that is broken, only if no code of two words exists or there are more than 256 moduli.
///
/// A locality that is no whole number counts as up to 2^-38 less, so round it up. Six moduli take a
/// fraction of a second, and more a few seconds at most.
///
/// @code
/// const auto made = ic::design_by_weight({37, 41, 47, 23, 31, 50}, /*distance=*/35650, 2.343);
/// assert(made->code.size() >= 29233 && made->payload_bits < made->bound_bits);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<design_result<Int, Symbol>> design_by_weight(
    const std::vector<std::type_identity_t<Symbol>>& moduli,
    const std::type_identity_t<Int>& distance,
    double locality = std::numeric_limits<double>::max()) {
  return detail::to_design<design_result<Int, Symbol>>(detail::design_weighted(
      detail::to_alphabet(moduli), detail::checked_natural("distance", distance, 1),
      detail::checked_locality(locality)));
}

}  // namespace intcodes

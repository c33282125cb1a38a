// Gives the designer's result the user's integer types.
#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <string>

#include <intcodes/detail/border/access.hpp>
#include <intcodes/detail/border/locality.hpp>
#include <intcodes/detail/designer/design.hpp>

namespace intcodes::detail {

/// Whether one of a locality and a distance is given in floating point.
template <class Locality, class Distance>
concept counts_with_a_real =
    (std::floating_point<Locality> || std::floating_point<Distance>)&&std::convertible_to<
        Locality, std::size_t>&& std::convertible_to<Distance, std::size_t>;

/// A number of symbols. Refuses a fraction, which the language would cut off in silence.
template <std::convertible_to<std::size_t> Number>
std::size_t whole_count(const char* name, const Number& count) {
  if constexpr (std::floating_point<Number>) {
    if (!(count >= 0) || std::floor(count) < count) {
      reject({name, " = ", std::to_string(count),
              "; it counts symbols, so it must be a whole number (design_by_weight takes a real "
              "locality)"});
    }
    if (count >= static_cast<Number>(SIZE_MAX)) return SIZE_MAX;
  }
  return static_cast<std::size_t>(count);
}

/// `Design` is a design_result.
template <class Design>
result<Design> to_design(const result<finished_design>& made) {
  if (!made) return made.error();
  return Design{access::make<decltype(Design::code)>(made->code), made->family, made->payload_bits,
                made->bound_bits, made->is_largest};
}

}  // namespace intcodes::detail

// Structured bindings that keep their length when a public struct gains a field.
//
// `auto [a, b] = x` must name every field of a plain struct, so a new field would break such code.
// A struct that has grown lists the fields that a binding names, by specialising bound_fields right
// after its definition. It then acts as a tuple of those.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace intcodes {
namespace detail {

/// A specialisation has `static constexpr std::tuple members{&T::first, &T::second, ...}`.
template <class T>
struct bound_fields {};

template <class T>
concept has_bound_fields = requires {
  bound_fields<T>::members;
};

template <class Reference>
concept refers_to_bound_fields = has_bound_fields<std::remove_cvref_t<Reference>>;

}  // namespace detail

/// Serves structured bindings such as `auto [message, errors] = *got`. They name the first two
/// fields of decoded and of batch_report, four of design_result, five of answer, and six of
/// compute_options.
template <std::size_t Index, detail::refers_to_bound_fields Struct>
constexpr auto&& get(Struct&& object) {
  return std::forward<Struct>(object).*
         std::get<Index>(detail::bound_fields<std::remove_cvref_t<Struct>>::members);
}

}  // namespace intcodes

/// \cond
template <intcodes::detail::has_bound_fields Struct>
struct std::tuple_size<Struct>
    : std::integral_constant<
          std::size_t,
          std::tuple_size_v<decltype(intcodes::detail::bound_fields<Struct>::members)>> {};

template <std::size_t Index, intcodes::detail::has_bound_fields Struct>
struct std::tuple_element<Index, Struct>
    : std::remove_reference<decltype(intcodes::get<Index>(std::declval<Struct>()))> {};
/// \endcond

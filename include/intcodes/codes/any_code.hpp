// A code whose kind is chosen at run time.
#pragma once

#include <concepts>

#include <intcodes/detail/border/codes.hpp>

namespace intcodes {

/// Holds any code, and loses none of its speed or its structure. A user's own type is copied in and
/// gains a table decoder, if it has at most 2^23 words and 2^25 symbols in all.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class any_code : public detail::basic_code<Int, Symbol> {
 public:
  /// The code may have other integer types, provided that N fits Int and each modulus fits Symbol.
  template <integer_code Code>
  any_code(const Code& code)  // NOLINT(google-explicit-constructor): every code is an any_code.
      : any_code(detail::keep(code)) {}

 protected:
  explicit any_code(const detail::code_handle& handle)
      : detail::basic_code<Int, Symbol>(handle.code), make_(handle.make) {}

 private:
  friend struct detail::access;
  [[nodiscard]] detail::code_handle handle() const { return {this->engine(), make_}; }

  decltype(detail::code_handle::make) make_;
};

namespace detail {

/// The symbol type for a code with messages of type Int that holds the symbols of all `Codes`.
template <integer Int, integer_code... Codes>
using common_symbol =
    std::conditional_t<(std::same_as<symbol_of<Codes>, std::uint32_t> && ...), std::uint32_t,
                       std::conditional_t<((capacity_bits<symbol_of<Codes>>() <= limb_bits) && ...),
                                          std::uint64_t, Int>>;

template <integer First, integer... Rest>
struct widest {
  using type = First;
};
template <integer First, integer Second, integer... Rest>
struct widest<First, Second, Rest...>
    : widest<std::conditional_t<(capacity_bits<Second>() > capacity_bits<First>()), Second, First>,
             Rest...> {};

/// The widest message type of the codes.
template <integer_code... Codes>
using common_int = typename widest<int_of<Codes>...>::type;

/// Result<Int, Symbol>, with the types that suit a code made from `Codes`.
template <template <class, class> class Result, integer_code... Codes>
using made_from = Result<common_int<Codes...>, common_symbol<common_int<Codes...>, Codes...>>;

}  // namespace detail
}  // namespace intcodes

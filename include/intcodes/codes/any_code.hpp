// A code whose kind is chosen at run time.
#pragma once

#include <intcodes/core/basic_code.hpp>
#include <intcodes/detail/border/codes.hpp>

namespace intcodes {

/// Holds any code, and loses none of its speed or its structure. A user's own type is copied in and
/// gains a table decoder, if it has at most 2^23 words and 2^25 symbols in all.
///
/// @code
/// #include <intcodes/intcodes.hpp>
/// ic::any_code<> code = ic::cr_code<>({5, 7, 9}, /*size=*/35);
/// code = ic::power(code, 2);
/// assert(code.length() == 6 && code.decode(code.encode(1000))->message == 1000);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class any_code : public basic_code<Int, Symbol> {
 public:
  /// The code may have other integer types, provided that N fits Int and each modulus fits Symbol.
  template <integer_code Code>
  any_code(const Code& code)  // NOLINT(google-explicit-constructor): every code is an any_code.
      : any_code(detail::keep(code)) {}

 protected:
  explicit any_code(const detail::code_handle& handle)
      : basic_code<Int, Symbol>(handle.code, handle.jobs) {}

 private:
  friend struct detail::access;
  [[nodiscard]] detail::code_handle handle() const { return {this->engine(), this->jobs()}; }
};

}  // namespace intcodes

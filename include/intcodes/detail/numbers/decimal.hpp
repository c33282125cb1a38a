// Long numbers to and from decimal digits, in less than quadratic time.
#pragma once

#include <string>
#include <string_view>

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/natural.hpp>

namespace intcodes::detail {

INTCODES_ENTRY std::string to_decimal(const natural& x);

/// Needs every character to be a digit.
INTCODES_ENTRY natural from_decimal(std::string_view digits);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/numbers/decimal.ipp>
#endif

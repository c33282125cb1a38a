// Reading integers, and quoting text in messages.
#pragma once

#include <string>
#include <string_view>

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

/// Changes ASCII letters only, whatever the locale.
inline std::string lower_case(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return out;
}

/// The text between quotes, shortened, with control characters spelled out.
INTCODES_ENTRY std::string in_quotes(std::string_view text);

/// An optional sign, then decimal digits or 0x and hexadecimal ones. Anything else is refused.
INTCODES_ENTRY bigint parse_bigint(std::string_view text);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/numbers/text.ipp>
#endif

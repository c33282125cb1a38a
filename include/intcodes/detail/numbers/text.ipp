// Defines the entry points of text.hpp.
#pragma once

#include <algorithm>

#include <intcodes/detail/numbers/reject.hpp>
#include <intcodes/detail/numbers/text.hpp>

namespace intcodes::detail {

/// Needs every character to be a hexadecimal digit.
inline natural from_hexadecimal(std::string_view digits) {
  natural x;
  const std::span<limb> out = x.widen(ceil_div(digits.size(), 16));
  for (std::size_t i = 0; i < digits.size(); ++i) {
    const char digit = digits[digits.size() - 1 - i];
    const int value = digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
    out[i / 16] |= static_cast<limb>(value) << 4 * (i % 16);
  }
  x.trim();
  return x;
}

INTCODES_ENTRY std::string in_quotes(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 40);
  while (shown < text.size() && shown > 36 && (text[shown] & 0xC0) == 0x80) --shown;
  std::string out = "\"";
  for (const char c : text.substr(0, shown)) {
    if (const auto byte = static_cast<unsigned char>(c); byte < 0x20 || byte == 0x7F) {
      out.append("\\x").append(1, "01234567"[byte / 16]).append(1, "0123456789ABCDEF"[byte % 16]);
    } else {
      out += c;
    }
  }
  return out.append(shown < text.size() ? "...\"" : "\"");
}

[[noreturn]] inline void reject_number(std::string_view text, std::string_view digits) {
  if (text.empty()) reject({"an integer was expected, and the text is empty"});
  const bool numeric = digits.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
                       !digits.empty() && digits[0] >= '0' && digits[0] <= '9';
  if (numeric && digits.find_first_of("eE") != std::string_view::npos) {
    reject({in_quotes(text),
            " is in scientific notation and may have lost digits; write the integer "
            "in full (in a spreadsheet, format the cells as text)"});
  }
  if (numeric && digits.find_first_of(".,") != std::string_view::npos) {
    reject({in_quotes(text), " has a decimal point or a thousands separator; write digits only"});
  }
  reject({in_quotes(text), " is not an integer"});
}

INTCODES_ENTRY bigint parse_bigint(std::string_view text) {
  std::string_view digits = text;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  const bool hexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
  if (hexadecimal) digits.remove_prefix(2);
  const auto is_digit = [hexadecimal](char c) {
    return (c >= '0' && c <= '9') || (hexadecimal && (c | 0x20) >= 'a' && (c | 0x20) <= 'f');
  };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) {
    reject_number(text, hexadecimal ? text : digits);
  }
  return {hexadecimal ? from_hexadecimal(digits) : from_decimal(digits), negative};
}

}  // namespace intcodes::detail

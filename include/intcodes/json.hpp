// Opt-in: codes to and from JSON. Needs nlohmann JSON; link intcodes::json.
#pragma once

#include <string>
#include <string_view>

#include <intcodes/json/read.hpp>

namespace intcodes {

/// The code that a UTF-8 JSON text describes. Long numbers are read exactly or refused. Throws
/// std::invalid_argument with the line and the cause. Costs what the code's constructor does.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
[[nodiscard]] any_code<Int, Symbol> read_code(std::string_view json) {
  return detail::access::make<any_code<Int, Symbol>>(
      detail::read_description(detail::json_builder::parse(json)));
}

}  // namespace intcodes

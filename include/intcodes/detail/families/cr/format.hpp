// Reads and writes the description of a Chinese remainder code: {"type": "cr", "moduli": [11, 13,
// 15, 16], "size": 143}.
#pragma once

#include <string>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/cr/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_cr(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"moduli", "size"});
  const alphabet moduli = object["moduli"].moduli();
  const natural size = object["size"].at_least("size", 1);
  return object.located([&] { return cr_handle(make_cr_codec(moduli, size)); });
}

/// It also serves the type "residue", whose moduli may share factors.
inline std::string describe_range(const codec& code, part_writer /*describe*/) {
  return json_object({json_type(code.family()),
                      {"moduli", to_json(code.moduli())},
                      {"size", to_json(code.size())}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

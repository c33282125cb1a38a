// Reads and writes the description of a concatenated code: {"type": "concatenated", "outer": CODE,
// "inner": CODE}, and "inner_map" if it has one.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/concatenated/codec.hpp>
#include <intcodes/detail/families/concatenated/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_concatenated(const json_value& object, part_reader read_part) {
  require_keys(object, {"outer", "inner", "inner_map"});
  const code_handle outer = read_part(object["outer"]);
  const code_handle inner = read_part(object["inner"]);
  const json_value* given = object.find("inner_map");
  const std::vector<bigint> entries = given != nullptr ? given->integers() : std::vector<bigint>();
  return object.located([&] {
    std::vector<natural> map;
    map.reserve(entries.size());
    for (const bigint& m : entries)
      map.push_back(below("an entry of the inner map", m, inner->size()));
    return make_concatenated(outer, inner, std::move(map));
  });
}

inline std::string describe_concatenated(const codec& code, part_writer describe) {
  const concatenated_codec& own = *as<concatenated_codec>(code);
  return json_object({json_type(code.family()),
                      {"outer", describe(*own.outer().code)},
                      {"inner", describe(*own.inner().code)},
                      {"inner_map", own.map().empty() ? "" : to_json(own.map())}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

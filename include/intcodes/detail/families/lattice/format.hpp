// Reads and writes the JSON description of a lattice_tamo_barg_code. docs/formats.md defines it.
#pragma once

#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/lattice/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_lattice(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"groups", "basis", "limits", "multiplier"});
  lattice_facts given{object["groups"].groups(),
                      object["basis"].table(),
                      {},
                      object["multiplier"].at_least("multiplier", 1)};
  for (const json_value& item : object["limits"].list())
    given.limits.push_back(item.at_least("a limit", 1));
  return object.located([&] { return make_lattice(given); });
}

inline std::string describe_lattice(const codec& code, part_writer /*describe*/) {
  const lattice_facts own = facts_of_lattice(code);
  return json_object({json_type(code.family()),
                      {"groups", to_json(own.groups)},
                      {"basis", to_json(own.basis)},
                      {"limits", to_json(own.limits)},
                      {"multiplier", to_json(own.multiplier)}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

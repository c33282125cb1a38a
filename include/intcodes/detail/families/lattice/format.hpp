// The stored form of lattice codes.
#pragma once

#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/lattice/codec.hpp>

namespace intcodes::detail {

inline code_handle read_lattice(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"groups", "basis", "limits", "multiplier"});
  const std::vector<alphabet> groups = object["groups"].groups();
  const bigint_matrix forms = object["basis"].table();
  const natural multiplier = object["multiplier"].at_least("multiplier", 1);
  digit_list limits;
  for (const json_value& item : object["limits"].list())
    limits.push_back(item.at_least("a limit", 1));
  return object.located(
      [&] { return make_lattice_code(group_moduli(groups), forms, limits, multiplier); });
}

inline std::string describe_lattice(const codec& code, part_writer /*describe*/) {
  const lattice_codec& own = *as<lattice_codec>(code);
  return json_object({json_type(code.family()),
                      {"groups", to_json(own.group_alphabets())},
                      {"basis", to_json(own.forms())},
                      {"limits", to_json(own.limits())},
                      {"multiplier", to_json(own.multiplier())}});
}

}  // namespace intcodes::detail

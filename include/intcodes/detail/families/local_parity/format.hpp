// Reads and writes the description of a code with local parities: {"type": "local_parity", "base":
// CODE, "groups": [{"size": 4, "parities": [131]}, ...]}.
#pragma once

#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/local_parity/codec.hpp>
#include <intcodes/detail/families/local_parity/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_local_parity(const json_value& object, part_reader read_part) {
  require_keys(object, {"base", "groups"});
  std::vector<parity_layout> layout;
  for (const json_value& group : object["groups"].list()) {
    if (group.items.size() != 2)
      group.fail({R"(a group is an object with the keys "size" and "parities")"});
    const auto size = static_cast<std::size_t>(std::min<limb>(group["size"].word(), SIZE_MAX));
    layout.push_back({size, group["parities"].moduli("parities")});
  }
  const code_handle base = read_part(object["base"]);
  return object.located([&] { return make_local_parity(base, layout); });
}

inline std::string describe_local_parity(const codec& code, part_writer describe) {
  const local_parity_codec& own = *as<local_parity_codec>(code);
  const auto group = [&](std::size_t g) {
    return json_object(
        {{"size", to_json(own.layout()[g].size)}, {"parities", to_json(own.layout()[g].parities)}});
  };
  return json_object({json_type(code.family()),
                      {"base", describe(*own.base().code)},
                      {"groups", json_list(own.layout().size(), group)}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

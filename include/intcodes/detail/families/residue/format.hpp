// Reads and writes the description of a residue code: {"type": "residue", "moduli": [6, 10, 15]},
// with either a "size" K, for the integers in [0, K), or a list of "messages".
#pragma once

#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/cr/format.hpp>
#include <intcodes/detail/families/residue/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Any other key is refused. `located` adds the place in the JSON text to a refusal.
inline code_handle read_residue(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"moduli", "size", "messages"});
  const alphabet moduli = object["moduli"].moduli();
  object.located([&] { require_residue_length(moduli); });
  if (object.find("messages") == nullptr) {
    const natural size = object["size"].at_least("size", 1);
    return object.located([&] { return make_range_code(make_basis(moduli), size); });
  }
  if (object.find("size") != nullptr)
    object.fail({R"(a residue code takes "size" or "messages", not both)"});
  const std::vector<bigint> listed = object["messages"].integers();
  return object.located([&] {
    return make_listed_residues(moduli, listed.size(), [&](std::size_t m) { return listed[m]; });
  });
}

/// For the form with "size".
inline std::string describe_residue(const codec& code, part_writer describe) {
  require_residue_length(code.moduli());
  return describe_range(code, describe);
}

INTCODES_END_COLD
}  // namespace intcodes::detail

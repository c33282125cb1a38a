// Reads and writes the JSON description of a tamo_barg_code. docs/formats.md defines it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/tamo_barg/codec.hpp>
#include <intcodes/detail/families/tamo_barg/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Nothing if the value is absent or null.
inline std::optional<natural> positive_or_null(const char* name, const json_value* value) {
  if (value == nullptr || value->type == json_value::kind::null) return std::nullopt;
  return value->at_least(name, 1);
}

inline code_handle read_tamo_barg(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"groups", "lambda", "limits", "ceiling"});
  const std::vector<alphabet> groups = object["groups"].groups();
  tamo_barg_parameters given{
      object["lambda"].words(), {}, positive_or_null("ceiling", object.find("ceiling"))};
  for (const json_value& item : object["limits"].list())
    given.limits.push_back(positive_or_null("a limit", &item));
  return object.located([&] { return make_tamo_barg(groups, given); });
}

inline std::string describe_tamo_barg(const codec& code, part_writer /*describe*/) {
  const tamo_barg_codec& own = *as<tamo_barg_codec>(code);
  const tamo_barg_parameters& given = own.parameters();
  const auto limit = [&](std::size_t j) {
    return given.limits[j] ? to_json(*given.limits[j]) : "null";
  };
  return json_object({json_type(code.family()),
                      {"groups", to_json(own.group_alphabets())},
                      {"lambda", to_json(given.lambda)},
                      {"limits", json_list(given.limits.size(), limit)},
                      {"ceiling", given.ceiling ? to_json(*given.ceiling) : ""}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

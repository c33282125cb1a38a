// Reads and writes the JSON description of a matrix_code. docs/formats.md defines it.
#pragma once

#include <algorithm>
#include <string>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/matrix/entry.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_matrix(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"moduli", "reduce", "limits", "rows", "checks", "distance"});
  const auto count = [](limb x) { return static_cast<std::size_t>(std::min<limb>(x, SIZE_MAX)); };
  matrix_facts given{object["moduli"].moduli(), {}};
  const json_value* reduce = object.find("reduce");
  given.reduce = reduce != nullptr ? reduce->moduli("reduce") : given.moduli;
  for (const json_value& item : object["limits"].list())
    given.limits.push_back(item.at_least("a limit", 1));
  given.rows = object["rows"].table();
  if (const json_value* distance = object.find("distance"))
    given.distance = count(distance->word());
  if (const json_value* checks = object.find("checks")) {
    for (const json_value& item : checks->list()) {
      if (item.type != json_value::kind::object || item.items.size() != 3)
        item.fail({"checks[", given.checks.size(),
                   "] needs positions, a distance and a multiplier, and no other key"});
      parity_check& check = given.checks.emplace_back();
      for (const limb i : item["positions"].words()) check.members.push_back(count(i));
      check.distance = count(item["distance"].word());
      given.multipliers.push_back(item["multiplier"].at_least("a multiplier", 1));
    }
  }
  return object.located([&] { return make_matrix(given); });
}

inline std::string describe_matrix(const codec& code, part_writer /*describe*/) {
  const matrix_facts& own = facts_of_matrix(code);
  const auto check = [&](std::size_t k) {
    return json_object({{"positions", to_json(own.checks[k].members)},
                        {"distance", to_json(own.checks[k].distance)},
                        {"multiplier", to_json(own.multipliers[k])}});
  };
  const std::string moduli = to_json(own.moduli);
  const std::string reduce = to_json(own.reduce);
  return json_object({json_type(code.family()),
                      {"moduli", moduli},
                      {"reduce", reduce != moduli ? reduce : ""},
                      {"limits", to_json(own.limits)},
                      {"rows", to_json(own.rows)},
                      {"checks", own.checks.empty() ? "" : json_list(own.checks.size(), check)},
                      {"distance", own.distance == 0 ? "" : to_json(own.distance)}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

// Reads and writes the descriptions of codes that are derived from a "base": the types "affine"
// (symbols scaled and shifted), "punctured" (positions left out) and "padded" (constants put in).
#pragma once

#include <string>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/derived/affine.hpp>
#include <intcodes/detail/families/derived/entry.hpp>
#include <intcodes/detail/families/derived/rearranged.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_affine(const json_value& object, part_reader read_part) {
  require_keys(object, {"base", "scale", "shift"});
  const code_handle base = read_part(object["base"]);
  const natural scale = object["scale"].at_least("scale", 1);
  const natural shift = object["shift"].at_least("shift", 0);
  return object.located([&] { return make_affine(base, scale, shift); });
}

inline std::string describe_affine(const codec& code, part_writer describe) {
  const affine_codec& own = *as<affine_codec>(code);
  return json_object({json_type(code.family()),
                      {"base", describe(*own.base().code)},
                      {"scale", to_json(own.scale())},
                      {"shift", to_json(own.shift())}});
}

/// Increasing positions below `length`.
inline positions read_positions(const json_value& list, std::size_t length) {
  const std::vector<limb> words = list.words();
  positions set(words.begin(), words.end());
  if (set.empty() || set != sorted(set) || *std::max_element(words.begin(), words.end()) >= length)
    list.fail({"\"positions\" must be an increasing list of numbers below ", length});
  return set;
}

inline code_handle read_punctured(const json_value& object, part_reader read_part) {
  require_keys(object, {"base", "positions"});
  const code_handle base = read_part(object["base"]);
  const positions dropped = read_positions(object["positions"], base->length());
  return object.located([&] { return punctured(base, dropped); });
}

inline std::string describe_punctured(const codec& code, part_writer describe) {
  const rearranged_codec& own = *as<rearranged_codec>(code);
  return json_object({json_type(code.family()),
                      {"base", describe(*own.base().code)},
                      {"positions", to_json(own.dropped())}});
}

inline code_handle read_padded(const json_value& object, part_reader read_part) {
  require_keys(object, {"base", "positions", "moduli", "symbols"});
  const code_handle base = read_part(object["base"]);
  const positions at =
      read_positions(object["positions"], base->length() + object["positions"].list().size());
  const alphabet added = object["moduli"].moduli();
  object.located([&] { require_length("moduli", added.size(), at.size()); });
  std::vector<limb> word;
  object["symbols"].append_word(word, added, "symbols");
  return object.located([&] { return make_padded(base, at, added, word.data()); });
}

inline std::string describe_padded(const codec& code, part_writer describe) {
  const rearranged_codec& own = *as<rearranged_codec>(code);
  const alphabet added = code.moduli().select(own.constants());
  std::vector<limb> symbols(added.limb_count());
  gather_rows({own.blank().data(), 1}, code.moduli().rows_of(own.constants()), {symbols.data(), 1},
              1);
  return json_object({json_type(code.family()),
                      {"base", describe(*own.base().code)},
                      {"positions", to_json(own.constants())},
                      {"moduli", to_json(added)},
                      {"symbols", json_word(added, symbols.data())}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

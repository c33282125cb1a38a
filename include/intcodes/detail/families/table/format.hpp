// Reads and writes the description of a list of words: {"type": "explicit", "moduli": [2, 3],
// "codewords": [[0, 0], [1, 2]]}.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/code/json_text.hpp>
#include <intcodes/detail/code/json_value.hpp>
#include <intcodes/detail/families/table/entry.hpp>
#include <intcodes/detail/families/table/explicit_codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

inline code_handle read_explicit(const json_value& object, part_reader /*read_part*/) {
  require_keys(object, {"moduli", "codewords"});
  const alphabet moduli = object["moduli"].moduli();
  std::vector<limb> words;
  for (const json_value& item : object["codewords"].list())
    item.append_word(words, moduli,
                     sentence({"codewords[", words.size() / moduli.limb_count(), "]"}));
  return object.located([&] { return make_explicit(moduli, std::move(words)); });
}

/// It also lists the words of a user's own type. A list that was given as integers is written as
/// those, with the type "residue".
inline std::string describe_listed(const codec& code, part_writer /*describe*/) {
  const auto* listed = as<explicit_codec>(code);
  if (listed == nullptr && !codebook::can_hold(code))
    reject({"a code of your own type is written as a list of its words, and this one has ",
            code.size()});
  const auto count = static_cast<std::size_t>(code.size().low());
  if (listed != nullptr && listed->lists_integers()) {
    require_residue_length(code.moduli());
    const auto integer = [&](std::size_t m) { return to_json(natural(listed->integer(m))); };
    return json_object({json_type("residue"),
                        {"moduli", to_json(code.moduli())},
                        {"messages", json_list(count, integer)}});
  }
  const auto word = [&](std::size_t m) {
    return json_word(code.moduli(), code.codeword(natural(m)).data());
  };
  return json_object({json_type("explicit"),
                      {"moduli", to_json(code.moduli())},
                      {"codewords", json_list(count, word)}});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

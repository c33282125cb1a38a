// From a JSON description to a code. docs/formats.md defines the form.
#pragma once

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include <intcodes/intcodes.hpp>
#include <intcodes/json/document.hpp>

namespace intcodes::detail {

inline constexpr unsigned format_version = 1;
/// Shared factors take quadratic time to sort out.
inline constexpr std::size_t max_residue_length = 10'000;

inline code_handle read_description(const json_value& object);

/// A misspelt key would silently give another code, so an unknown one is refused.
inline void require_keys(const json_value& object, std::initializer_list<std::string_view> known) {
  for (const json_value& item : object.items) {
    if (item.key == "type" || item.key == "version") continue;
    if (std::find(known.begin(), known.end(), item.key) != known.end()) continue;
    item.fail(
        {"a code of type ", in_quotes(object["type"].text), " has no key ", in_quotes(item.key)});
  }
}

/// Runs `make`, and puts the line of the description in front of its complaint.
template <std::invocable Make>
std::invoke_result_t<Make> located(const json_value& object, const Make& make) {
  try {
    return make();
  } catch (const std::invalid_argument& error) {
    object.fail({error.what()});
  }
}

template <class Code, class... Arguments>
code_handle construct(const json_value& object, const Arguments&... arguments) {
  return located(object, [&] { return keep(Code(arguments...)); });
}

using json_code = any_code<default_int, default_int>;

inline json_code read_part(const json_value& object) {
  return access::make<json_code>(read_description(object));
}

inline code_handle read_cr(const json_value& object) {
  require_keys(object, {"moduli", "size"});
  return construct<cr_code<default_int, default_int>>(object, object["moduli"].integers(),
                                                      object["size"].integer());
}

inline code_handle read_product(const json_value& object) {
  require_keys(object, {"factors"});
  std::vector<json_code> factors;
  const json_value* previous = nullptr;
  for (const json_value& item : object["factors"].list()) {
    // The factors of a power share one code, which is then built and analysed once.
    factors.push_back(previous != nullptr && *previous == item ? factors.back() : read_part(item));
    previous = &item;
  }
  return construct<product_code<default_int, default_int>>(object, factors);
}

inline code_handle read_residue(const json_value& object) {
  using code = residue_code<default_int, default_int>;
  require_keys(object, {"moduli", "size", "messages"});
  const auto moduli = object["moduli"].integers();
  if (moduli.size() > max_residue_length)
    object.fail(
        {"a residue code has ", moduli.size(), " moduli; the limit is ", max_residue_length});
  if (object.find("messages") == nullptr)
    return construct<code>(object, moduli, object["size"].integer());
  if (object.find("size") != nullptr)
    object.fail({R"(a residue code takes "size" or "messages", not both)"});
  const auto listed = object["messages"].integers();
  return located(object, [&] { return keep(code::on(moduli, listed)); });
}

inline code_handle read_explicit(const json_value& object) {
  require_keys(object, {"moduli", "codewords"});
  const auto listed = object["moduli"].integers();
  const alphabet moduli = located(object, [&] { return to_alphabet(listed); });
  std::vector<limb> words;
  for (const json_value& item : object["codewords"].list()) {
    const auto name = [m = words.size() / moduli.height()] {
      return sentence({"codewords[", m, "]"});
    };
    const auto word = item.integers();
    located(item, [&] { append_word<default_int>(words, moduli, word, name); });
  }
  return located(object, [&] { return make_explicit(moduli, std::move(words)); });
}

inline code_handle read_concatenated(const json_value& object) {
  require_keys(object, {"outer", "inner", "inner_map"});
  const json_value* map = object.find("inner_map");
  return construct<concatenated_code<default_int, default_int>>(
      object, read_part(object["outer"]), read_part(object["inner"]),
      map != nullptr ? map->integers() : std::vector<default_int>());
}

inline std::optional<default_int> integer_or_null(const json_value* value) {
  if (value == nullptr || value->type == json_value::kind::null) return std::nullopt;
  return value->integer();
}

inline code_handle read_tamo_barg(const json_value& object) {
  require_keys(object, {"groups", "lambda", "limits", "ceiling"});
  std::vector<std::optional<default_int>> limits;
  for (const json_value& item : object["limits"].list()) limits.push_back(integer_or_null(&item));
  return construct<tamo_barg_code<default_int, default_int>>(
      object, object["groups"].table(), object["lambda"].words(), limits,
      integer_or_null(object.find("ceiling")));
}

inline code_handle read_lattice(const json_value& object) {
  require_keys(object, {"groups", "basis", "limits", "multiplier"});
  const auto groups = object["groups"].table();
  const auto limits = object["limits"].integers();
  const default_int multiplier = object["multiplier"].integer();
  bigint_matrix forms;
  for (const auto& row : object["basis"].table()) {
    forms.emplace_back();
    for (const default_int& x : row) forms.back().emplace_back(to_natural(x), x < 0);
  }
  return located(object, [&] {
    digit_list digits;
    for (const default_int& limit : limits) digits.push_back(checked_natural("a limit", limit, 1));
    return make_lattice_code(to_groups(groups), forms, digits,
                             checked_natural("multiplier", multiplier, 1));
  });
}

inline code_handle read_local_parity(const json_value& object) {
  require_keys(object, {"base", "groups"});
  std::vector<parity_group<default_int>> groups;
  for (const json_value& group : object["groups"].list()) {
    if (group.items.size() != 2)
      group.fail({R"(a group is an object with the keys "size" and "parities")"});
    groups.push_back({group["size"].word(), group["parities"].integers()});
  }
  return construct<local_parity_code<default_int, default_int>>(object, read_part(object["base"]),
                                                                groups);
}

inline code_handle read_affine(const json_value& object) {
  require_keys(object, {"base", "scale", "shift"});
  const code_handle base = read_description(object["base"]);
  const default_int scale = object["scale"].integer();
  const default_int shift = object["shift"].integer();
  return located(object, [&] {
    return make_affine(base, checked_natural("scale", scale, 1), checked_natural("shift", shift));
  });
}

/// Increasing positions below `length`.
inline positions read_positions(const json_value& list, std::size_t length) {
  const std::vector<limb> words = list.words();
  positions set(words.begin(), words.end());
  if (set.empty() || set != sorted(set) || set.back() >= length)
    list.fail({"\"positions\" must be an increasing list of numbers below ", length});
  return set;
}

inline code_handle read_punctured(const json_value& object) {
  require_keys(object, {"base", "positions"});
  const code_handle base = read_description(object["base"]);
  const positions dropped = read_positions(object["positions"], base->length());
  return located(object, [&] { return punctured(base, dropped); });
}

inline code_handle read_padded(const json_value& object) {
  require_keys(object, {"base", "positions", "moduli", "symbols"});
  const code_handle base = read_description(object["base"]);
  const positions at =
      read_positions(object["positions"], base->length() + object["positions"].list().size());
  const auto moduli = object["moduli"].integers();
  const auto symbols = object["symbols"].integers();
  return located(object, [&] {
    require_length("moduli", moduli.size(), at.size());
    const alphabet added = to_alphabet(moduli);
    std::vector<limb> word;
    append_word<default_int>(word, added, symbols, [] { return std::string("symbols"); });
    return make_padded(base, at, added, word.data());
  });
}

inline code_handle read_description(const json_value& object) {
  if (object.type != json_value::kind::object) {
    object.fail({"a code must be a JSON object with a \"type\""});
  }
  if (const json_value* version = object.find("version");
      version != nullptr && version->integer() != format_version) {
    version->fail({"format version ", version->text, " is unknown; this release reads version 1"});
  }
  using reader = std::pair<std::string_view, code_handle (*)(const json_value&)>;
  const json_value& type = object["type"];
  std::string wanted = lower_case(type.text);
  std::replace(wanted.begin(), wanted.end(), '-', '_');
  std::string known;
  for (const auto& [name, read] :
       {reader{"cr", read_cr}, reader{"residue", read_residue}, reader{"explicit", read_explicit},
        reader{"product", read_product}, reader{"concatenated", read_concatenated},
        reader{"tamo_barg", read_tamo_barg}, reader{"lattice_tamo_barg", read_lattice},
        reader{"local_parity", read_local_parity}, reader{"affine", read_affine},
        reader{"punctured", read_punctured}, reader{"padded", read_padded}}) {
    if (wanted == name) return read(object);
    known.append(known.empty() ? "" : ", ").append(name);
  }
  type.fail({"the type ", in_quotes(type.text), " is unknown; the types are ", known});
}

}  // namespace intcodes::detail

// From a JSON description to a code. docs/formats.md defines the form.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include <intcodes/intcodes.hpp>
#include <intcodes/json/document.hpp>

namespace intcodes::detail {

inline constexpr unsigned format_version = 1;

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

/// Runs a constructor, and puts the line of the description in front of its complaint.
template <class Code, class... Arguments>
code_handle construct(const json_value& object, const Arguments&... arguments) {
  try {
    return keep(Code(arguments...));
  } catch (const std::invalid_argument& error) {
    object.fail({error.what()});
  }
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
  std::string known;
  for (const auto& [name, read] : {reader{"cr", read_cr}, reader{"product", read_product}}) {
    if (type.text == name) return read(object);
    known.append(known.empty() ? "" : ", ").append(name);
  }
  type.fail({"the type ", in_quotes(type.text), " is unknown; the types are ", known});
}

}  // namespace intcodes::detail

// The pieces from which a family of codes writes its description as JSON. Each returns text without
// spaces. docs/formats.md defines the form.
#pragma once

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A number if it fits the 53 bits of a double, so that every JSON reader keeps it exact. Otherwise
/// a string.
inline std::string to_json(const bigint& x) {
  const char* quote = x.abs().bits() > 53 ? "\"" : "";
  return std::string(quote)
      .append(x.negative() ? "-" : "")
      .append(to_decimal(x.abs()))
      .append(quote);
}
inline std::string to_json(const natural& x) { return to_json(bigint(x)); }
template <std::unsigned_integral Word>
std::string to_json(Word x) {
  return to_json(natural(x));
}

/// The list of the texts entry(0), ..., entry(count - 1).
template <std::invocable<std::size_t> Entry>
std::string json_list(std::size_t count, const Entry& entry) {
  std::string text = "[";
  for (std::size_t i = 0; i < count; ++i) text.append(i == 0 ? "" : ",").append(entry(i));
  return text + "]";
}

template <class Item>
std::string to_json(const std::vector<Item>& items) {
  return json_list(items.size(), [&](std::size_t i) { return to_json(items[i]); });
}

/// The symbols of a word, as a list.
inline std::string json_word(const alphabet& moduli, const limb* word) {
  return json_list(moduli.size(),
                   [&](std::size_t i) { return to_json(natural(moduli.symbol(word, i))); });
}

inline std::string to_json(const alphabet& moduli) {
  return json_word(moduli, moduli.all_limbs().data());
}

/// A member whose text is empty is left out.
INTCODES_NOINLINE inline std::string json_object(
    std::initializer_list<std::pair<const char*, std::string>> members) {
  std::string text = "{";
  for (const auto& [key, value] : members) {
    if (!value.empty())
      text.append(text.size() == 1 ? "\"" : ",\"").append(key).append("\":").append(value);
  }
  return text + "}";
}

/// The member "type", for json_object.
inline std::pair<const char*, std::string> json_type(std::string_view name) {
  return {"type", std::string("\"").append(name).append("\"")};
}

/// Describes a code within a code. A family is handed this, since it does not know the others.
using part_writer = std::string (*)(const codec&);

INTCODES_END_COLD
}  // namespace intcodes::detail

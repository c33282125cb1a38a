// A parsed JSON document, from which a family of codes reads its description.
//
// A number is kept as its text, so that it loses no digits. Each value knows its line and its key.
// The accessors check that it is what was asked for, and otherwise throw std::invalid_argument with
// the line and the cause. Those that a code calls around reading its parts are kept out of line, so
// that each level of nesting takes little stack.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/code/json_limits.hpp>
#include <intcodes/detail/numbers/checked.hpp>
#include <intcodes/detail/numbers/text.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

struct json_value {
  enum class kind : char { null, scalar, array, object };

  kind type = kind::null;
  std::uint32_t line = 1;
  std::string text;               // of a number, a string or a truth value
  std::string key;                // in the object that holds it, or that holds its list
  std::vector<json_value> items;  // of a list or an object
  // A table can have millions of numbers. So in a list within a list, the leading numbers that fit
  // a limb are kept here, and `items` holds only what follows them. integers() reads both.
  std::vector<limb> row{};

  /// Refuses this value.
  [[noreturn]] void fail(std::initializer_list<phrase> cause) const {
    reject({"line ", std::size_t{line}, ": ", sentence(cause)});
  }

  /// Runs `make`, and puts this line in front of its complaint.
  template <std::invocable Make>
  INTCODES_NOINLINE std::invoke_result_t<Make> located(const Make& make) const {
    try {
      return make();
    } catch (const std::invalid_argument& error) {
      fail({error.what()});
    }
  }

  /// The member of an object that has this key, or null.
  [[nodiscard]] const json_value* find(std::string_view name) const {
    const auto found = std::find_if(items.begin(), items.end(),
                                    [&](const json_value& item) { return item.key == name; });
    return found == items.end() ? nullptr : &*found;
  }

  /// The same for a key that must be there.
  INTCODES_NOINLINE const json_value& operator[](std::string_view name) const {
    const json_value* found = find(name);
    if (found == nullptr) fail({"the key ", in_quotes(name), " is missing"});
    return *found;
  }

  [[nodiscard]] INTCODES_NOINLINE const std::vector<json_value>& list() const {
    if (type != kind::array) fail({"a list was expected for ", in_quotes(key)});
    return items;
  }

  [[nodiscard]] bigint integer() const {
    if (type != kind::scalar) fail({"an integer was expected in ", in_quotes(key)});
    if (text.size() > max_digits)
      fail({"a number has more than ", max_digits, " digits, which is the limit"});
    try {
      return parse_whole(text);
    } catch (const std::invalid_argument& error) {
      fail({"in ", in_quotes(key), ": ", error.what()});
    }
  }

  [[nodiscard]] std::vector<bigint> integers() const {
    std::vector<bigint> values;
    for (const limb x : row) values.emplace_back(natural(x));
    for (const json_value& item : list()) values.push_back(item.integer());
    return values;
  }

  /// A list of lists of integers.
  [[nodiscard]] std::vector<std::vector<bigint>> table() const {
    std::vector<std::vector<bigint>> lists;
    for (const json_value& item : list()) lists.push_back(item.integers());
    return lists;
  }

  /// An integer of at least `least`. A complaint calls it `name`.
  [[nodiscard]] natural at_least(phrase name, limb least) const {
    const bigint x = integer();
    return located([&] { return detail::at_least(name, x, least); });
  }

  /// A list of one or more integers, each at least 2.
  [[nodiscard]] alphabet moduli(phrase name = "moduli") const {
    const std::vector<bigint> values = integers();
    if (values.empty()) fail({name, " is empty; at least one modulus is needed"});
    alphabet result;
    for (const bigint& q : values) {
      if (q.negative() || q.abs() < 2)
        located([&] { detail::at_least(sentence({name, "[", result.size(), "]"}), q, 2); });
      result.push_back(q.abs());
    }
    return result;
  }

  /// A list of such lists.
  [[nodiscard]] std::vector<alphabet> groups() const {
    std::vector<alphabet> lists;
    for (const json_value& item : list())
      lists.push_back(item.moduli(sentence({"groups[", lists.size(), "]"})));
    return lists;
  }

  /// Appends the limbs of a word on these moduli.
  void append_word(std::vector<limb>& words, const alphabet& on, const std::string& name) const {
    const std::vector<bigint> symbols = integers();
    located([&] {
      require_length(name.c_str(), symbols.size(), on.size());
      for (std::size_t i = 0; i < symbols.size(); ++i) {
        if (symbols[i].negative() || std::is_gteq(compare(symbols[i].abs(), on.modulus(i))))
          below(sentence({name, "[", i, "]"}), symbols[i], on[i]);
        for (std::size_t j = 0; j < on.width(i); ++j) words.push_back(limb_at(symbols[i].abs(), j));
      }
    });
  }

  /// An integer that fits one limb.
  [[nodiscard]] limb word() const {
    const bigint x = integer();
    if (x.negative() || x.abs().size() > 1)
      fail({"in ", in_quotes(key), ": ", in_quotes(text), " is not from 0 to 2^64 - 1"});
    return x.abs().low();
  }

  [[nodiscard]] std::vector<limb> words() const {
    std::vector<limb> values;
    for (const json_value& item : list()) values.push_back(item.word());
    return values;
  }

  /// Equal contents, wherever they stand.
  friend bool operator==(const json_value& a, const json_value& b) {
    return a.type == b.type && a.text == b.text && a.key == b.key && a.row == b.row &&
           a.items == b.items;
  }
};

/// A misspelt key would silently give another code, so an unknown one is refused.
INTCODES_NOINLINE inline void require_keys(const json_value& object,
                                           std::initializer_list<std::string_view> known) {
  for (const json_value& item : object.items) {
    if (item.key == "type" || item.key == "version") continue;
    if (std::find(known.begin(), known.end(), item.key) != known.end()) continue;
    item.fail(
        {"a code of type ", in_quotes(object["type"].text), " has no key ", in_quotes(item.key)});
  }
}

/// Reads a code within a code. A family is handed this, since it does not know the others.
using part_reader = code_handle (*)(const json_value&);

INTCODES_END_COLD
}  // namespace intcodes::detail

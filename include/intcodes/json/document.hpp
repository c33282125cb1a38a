// A JSON document whose numbers keep all their digits, and whose values know where they stand.
#pragma once

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <intcodes/core/decimal.hpp>

namespace intcodes::detail {

inline constexpr std::size_t max_json_depth = 100;
inline constexpr std::size_t max_json_values = 16'000'000;
inline constexpr std::size_t max_digits = 4'000'000;

struct json_value {
  enum class kind : char { null, scalar, array, object };

  kind type = kind::null;
  std::uint32_t line = 1;
  std::string text;  // of a number, a string or a truth value
  std::string key;   // in the object that holds it
  std::vector<json_value> items;
  std::vector<limb> row{};  // the first items of a list within a list, while they are plain words

  [[noreturn]] void fail(std::initializer_list<phrase> cause) const {
    reject({"line ", std::size_t{line}, ": ", sentence(cause)});
  }

  [[nodiscard]] const json_value* find(std::string_view name) const {
    const auto found = std::find_if(items.begin(), items.end(),
                                    [&](const json_value& item) { return item.key == name; });
    return found == items.end() ? nullptr : &*found;
  }

  const json_value& operator[](std::string_view name) const {
    const json_value* found = find(name);
    if (found == nullptr) fail({"the key ", in_quotes(name), " is missing"});
    return *found;
  }

  [[nodiscard]] const std::vector<json_value>& list() const {
    if (type != kind::array) fail({"a list was expected for ", in_quotes(key)});
    return items;
  }

  [[nodiscard]] default_int integer() const {
    if (type != kind::scalar) fail({"an integer was expected in ", in_quotes(key)});
    if (text.size() > max_digits)
      fail({"a number has more than ", max_digits, " digits, which is the limit"});
    try {
      return parse_whole(text, notation::local_integer);
    } catch (const std::invalid_argument& error) {
      fail({"in ", in_quotes(key), ": ", error.what()});
    }
  }

  [[nodiscard]] std::vector<default_int> integers() const {
    std::vector<default_int> values(row.begin(), row.end());
    for (const json_value& item : list()) values.push_back(item.integer());
    return values;
  }

  [[nodiscard]] std::vector<std::vector<default_int>> table() const {
    std::vector<std::vector<default_int>> lists;
    for (const json_value& item : list()) lists.push_back(item.integers());
    return lists;
  }

  [[nodiscard]] limb word() const {
    const default_int x = integer();
    if (x < 0 || x > all_ones)
      fail({"in ", in_quotes(key), ": ", in_quotes(text), " is not from 0 to 2^64 - 1"});
    return static_cast<limb>(x);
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

/// Builds a json_value from nlohmann's events. Its own tree would round a long number to a double.
class json_builder {
 public:
  static json_value parse(std::string_view text) {
    json_builder builder;
    // The parser takes a NUL for the end of the text.
    if (const std::size_t end = text.find('\0');
        text.find_first_not_of(std::string_view("\0 \t\r\n", 5), end) != std::string_view::npos) {
      const std::string_view before = text.substr(0, end);
      builder.line_ += static_cast<std::uint32_t>(std::count(before.begin(), before.end(), '\n'));
      builder.fail({"text follows a NUL byte; a code must be UTF-8 text"});
    }
    nlohmann::json::sax_parse(
        cursor{text.data(), &builder}, cursor{text.data() + text.size(), &builder}, &builder,
        nlohmann::json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
    return std::move(builder.open_.front().items.front());
  }

  bool null() { return add(json_value::kind::null, ""); }
  bool boolean(bool value) { return add(json_value::kind::scalar, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return string(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) {
    return add_to_row(value) || add(json_value::kind::scalar, std::to_string(value));
  }
  bool number_float(double /*rounded*/, std::string digits) {
    std::replace(digits.begin(), digits.end(), ',', '.');  // the parser puts in the locale's point
    return string(digits);
  }
  bool string(const std::string& text) {
    const bool plain = !text.empty() && text.size() <= decimal_chunk &&
                       text.find_first_not_of("0123456789") == std::string::npos;
    return (plain && add_to_row(from_decimal(text).low())) || add(json_value::kind::scalar, text);
  }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(json_value::kind::object); }
  bool start_array(std::size_t /*size*/) { return open(json_value::kind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(const std::string& written) {
    const std::string name = lower_case(written);
    if (open_.back().find(name) != nullptr) fail({"the key ", in_quotes(name), " appears twice"});
    if (open_.back().items.size() > 64) fail({"an object has more than 64 keys"});
    key_ = name;
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    if (error.id == 406) fail({"a number is too long to be read exactly; put it in quotes"});
    const std::string_view words = error.what();
    fail({"not valid JSON: ", words.substr(words.find(": ") + 2, 200)});
  }

 private:
  // Counts lines as the parser reads. A line end that it only looked at does not count yet.
  struct cursor {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    reference operator*() const { return *at; }
    cursor& operator++() {
      builder->line_ += std::exchange(builder->after_line_end_, *at++ == '\n') ? 1U : 0U;
      return *this;
    }
    bool operator==(const cursor&) const = default;

    const char* at;
    json_builder* builder;
  };

  [[noreturn]] void fail(std::initializer_list<phrase> cause) const {
    reject({"line ", std::size_t{line_}, ": ", sentence(cause)});
  }

  void count_value() {
    if (++values_ > max_json_values)
      fail({"more than ", max_json_values, " values, which is the limit"});
  }

  // A table can have millions of entries, so its rows are kept as bare words.
  bool add_to_row(limb value) {
    const auto is_list = [](const json_value& v) { return v.type == json_value::kind::array; };
    if (!is_list(open_.back()) || !is_list(open_[open_.size() - 2]) || !open_.back().items.empty())
      return false;
    count_value();
    open_.back().row.push_back(value);
    return true;
  }

  json_value make(json_value::kind type, const std::string& text) {
    count_value();
    const bool in_list = open_.back().type == json_value::kind::array;
    return {type, line_, text, in_list ? open_.back().key : key_, {}};
  }

  bool add(json_value::kind type, const std::string& text) {
    open_.back().items.push_back(make(type, text));
    return true;
  }

  bool open(json_value::kind type) {
    if (open_.size() > max_json_depth)
      fail({"nesting deeper than ", max_json_depth, " levels, which is the limit"});
    open_.push_back(make(type, ""));
    return true;
  }

  bool close() {
    open_[open_.size() - 2].items.push_back(std::move(open_.back()));
    open_.pop_back();
    return true;
  }

  std::vector<json_value> open_{json_value{}};
  std::string key_;
  std::size_t values_ = 0;
  std::uint32_t line_ = 1;
  bool after_line_end_ = false;
};

}  // namespace intcodes::detail

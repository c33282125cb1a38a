// The file of `design --checks`: {"length": 16, "checks": [{"positions": [0, 1, 2], "distance":
// 2}]}.
#pragma once

#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

#include "code_file.hpp"

namespace examples {

class layout_reader {
 public:
  /// The length is 0 if the file has none. Throws bad_input.
  static intcodes::check_layout read(line_reader& lines) {
    const std::string text = read_code_text(lines);
    try {
      return layout_of(parse(text));
    } catch (const nlohmann::json::exception& error) {
      const std::string cause = error.what();
      throw bad_input(lines.name() + ": " + cause.substr(cause.find(']') + 2));
    } catch (const std::invalid_argument& error) {
      throw bad_input(lines.name() + ": " + error.what());
    }
  }

 private:
  using json = nlohmann::json;

  /// Keys may be in any case. The library would let the last of two equal keys win.
  static json parse(const std::string& text) {
    constexpr int deepest = 4;  // a position, in a list, in a check, in the list of checks
    std::vector<std::set<std::string>> keys(deepest + 2);
    const auto watch = [&](int depth, json::parse_event_t event, json& value) {
      const auto level = static_cast<std::size_t>(depth);
      if (depth > deepest) throw std::invalid_argument("the lists are nested too deeply");
      if (event == json::parse_event_t::object_start) keys[level + 1].clear();
      if (event != json::parse_event_t::key) return true;
      value = lower_case(value.get<std::string>());
      if (!keys[level].insert(value.get<std::string>()).second)
        throw std::invalid_argument("the key " + value.dump() + " is given twice");
      return true;
    };
    return json::parse(text, watch, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  }

  /// The value of a key, or null. It is taken out, so that unknown keys are what is left.
  static json take(json& object, const std::string& key, const std::string& name) {
    if (!object.is_object()) throw std::invalid_argument(name + " must be a JSON object");
    for (auto item = object.begin(); item != object.end(); ++item) {
      if (lower_case(item.key()) != key) continue;
      json value = std::move(*item);
      object.erase(item);
      return value;
    }
    return nullptr;
  }

  static void require_no_more(const json& object, const std::string& name) {
    if (!object.empty())
      throw std::invalid_argument(name + " has no key " + in_quotes(object.begin().key()));
  }

  static std::size_t count(const json& value, const std::string& name) {
    if (value.is_null()) throw std::invalid_argument(name + " is missing");
    try {
      return intcodes::parse_integer<std::size_t>(value.is_string() ? value.get<std::string>()
                                                                    : value.dump());
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(name + ": " + error.what());
    }
  }

  static intcodes::check_layout layout_of(json file) {
    intcodes::check_layout layout;
    if (const json length = take(file, "length", "the layout"); !length.is_null())
      layout.length = count(length, "the length");
    json checks = take(file, "checks", "the layout");
    if (!checks.is_array()) throw std::invalid_argument("the layout needs a list of \"checks\"");
    require_no_more(file, "the layout");
    for (json& item : checks) {
      const std::string name = "checks[" + std::to_string(layout.checks.size()) + "]";
      intcodes::parity_check& check = layout.checks.emplace_back();
      const json members = take(item, "positions", name);
      if (!members.is_array()) throw std::invalid_argument(name + " needs a list of \"positions\"");
      for (const json& i : members) check.members.push_back(count(i, "a position of " + name));
      check.distance = count(take(item, "distance", name), "the distance of " + name);
      require_no_more(item, name);
    }
    return layout;
  }
};

}  // namespace examples

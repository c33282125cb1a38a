// A code's JSON, laid out for a person to read.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <utility>

namespace examples {

/// One key a line. A list of numbers fills its lines. A list of lists stays on one line if it fits,
/// and otherwise has a row a line.
class code_layout {
 public:
  static std::string of(const std::string& json) {
    code_layout layout;
    layout.put(tree::parse(json), 0);
    return std::move(layout.text_);
  }

 private:
  using tree = nlohmann::ordered_json;
  static constexpr std::size_t width = 100;

  // The value on one line. It stops early once it is too long to fit on any.
  static std::string in_line(const tree& value) {
    if (!value.is_array()) return value.dump();
    std::string line = "[";
    for (auto item = value.begin(); item != value.end() && line.size() < width; ++item)
      line.append(item == value.begin() ? "" : ", ").append(in_line(*item));
    return line + ']';
  }

  // Leaves room for a comma.
  [[nodiscard]] bool fits(std::size_t more) const {
    return text_.size() - line_start_ + more < width;
  }

  void new_line(std::size_t depth) {
    text_ += '\n';
    line_start_ = text_.size();
    text_.append(2 * depth, ' ');
  }

  void put(const tree& value, std::size_t depth) {
    if (!value.is_object()) {
      const std::string line = in_line(value);
      if (!value.is_array() || value.empty() ||
          (fits(line.size()) && line.find('{') == std::string::npos)) {
        text_ += line;
        return;
      }
    }
    text_ += value.is_object() ? '{' : '[';
    for (auto item = value.begin(); item != value.end(); ++item) {
      const bool first = item == value.begin();
      if (!first) text_ += ',';
      if (!first && value.is_array() && item->is_primitive() && fits(1 + item->dump().size())) {
        text_ += ' ';
      } else {
        new_line(depth + 1);
      }
      if (value.is_object()) text_.append(tree(item.key()).dump()).append(": ");
      put(*item, depth + 1);
    }
    new_line(depth);
    text_ += value.is_object() ? '}' : ']';
  }

  std::string text_;
  std::size_t line_start_ = 0;
};

}  // namespace examples

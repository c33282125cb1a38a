// Messages and words, one a line. docs/command.md lists the forms that are accepted.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <intcodes/core/result.hpp>
#include <intcodes/core/text.hpp>

#include "../common/line_reader.hpp"

namespace examples {

using Int = boost::multiprecision::cpp_int;

struct received_word {
  std::vector<Int> symbols;
  intcodes::positions erased;
};

/// Each member returns false at the end of the file, and throws bad_input on a bad line.
class word_reader {
 public:
  explicit word_reader(line_reader& lines) : lines_(lines) {}

  bool next_message(Int& message) {
    if (!next_fields(1)) return false;
    if (count_ != 1) {
      lines_.fail(
          std::to_string(count_) +
          " values, where one integer a line is needed; write it without thousands separators");
    }
    if (fields_[0] == "?")
      lines_.fail("\"?\" marks a message that was lost; there is nothing to encode");
    message = integer(fields_[0]);
    return true;
  }

  bool next_word(std::size_t length, received_word& word) {
    if (!next_fields(length)) return false;
    if (count_ != length) {
      if (fields_[0] != "?") integer(fields_[0]);  // a heading is better named as such
      lines_.fail(std::to_string(count_) + " symbols, where the code has length " +
                  std::to_string(length) + "; write ? for a missing one");
    }
    word.symbols.resize(length);
    word.erased.clear();
    for (std::size_t i = 0; i < length; ++i) {
      if (fields_[i] == "?") word.erased.push_back(i);
      word.symbols[i] = fields_[i] == "?" ? 0 : integer(fields_[i]);
      if (word.symbols[i] < 0)
        lines_.fail("symbol " + std::to_string(i) + " is negative; residues run from 0 up");
    }
    return true;
  }

 private:
  static constexpr std::string_view separators = " \t\v\f,;";

  Int integer(std::string_view field) const {
    if (field.size() > max_digits)
      lines_.fail("a number has more than 4000000 digits, which is the limit");
    try {
      return intcodes::parse_integer(field);
    } catch (const std::invalid_argument& error) {
      lines_.fail(error.what() + std::string(rows_ == 1 && field.find_first_of("0123456789") != 0
                                                 ? "; if this line is a heading, start it with #"
                                                 : ""));
    }
  }

  // Moves to the next line that holds anything. Keeps its first `wanted` fields, and counts all.
  bool next_fields(std::size_t wanted) {
    while (lines_.next(line_)) {
      refuse_spreadsheet_error();
      const std::string_view text = trim(std::string_view(line_).substr(0, line_.find('#')));
      if (trim(text, " \t\v\f,;\"").empty() || (rows_ == 0 && text.starts_with("sep="))) continue;
      ++rows_;
      split(unbracketed(text), wanted);
      return true;
    }
    return false;
  }

  // Such a cell looks like a comment, and its line would vanish.
  void refuse_spreadsheet_error() const {
    const std::string_view rest =
        std::string_view(line_).substr(std::min(line_.size(), line_.find('#')));
    if (rest.empty()) return;
    for (const char* error : {"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!",
                              "#SPILL!", "#CALC!", "#ERROR!"}) {
      if (rest.starts_with(error))
        lines_.fail(std::string(error) + " is a spreadsheet's error value, not a number");
    }
  }

  std::string_view unbracketed(std::string_view text) const {
    const std::size_t kind = std::string_view("[({").find(text.front());
    if (kind == std::string_view::npos) return text;
    text = trim(text, separators);
    if (text.size() < 2 || text.back() != "])}"[kind])
      lines_.fail("the opening bracket is not closed on this line");
    return text.substr(1, text.size() - 2);
  }

  // An empty cell before a value could be a lost symbol or a stray comma, so it is refused.
  void split(std::string_view text, std::size_t wanted) {
    fields_.clear();
    count_ = 0;
    std::size_t marks = 1;
    for (std::size_t at = 0; at < text.size();) {
      if (is_separator(text[at])) {
        if (text[at] == ',' || text[at] == ';') ++marks;
        ++at;
        continue;
      }
      if (marks > 1)
        lines_.fail("cell " + std::to_string(count_ + 1) +
                    " is empty; write ? for a missing symbol");
      const std::string_view field = take_field(text, at);
      if (count_++ < wanted) fields_.push_back(field);
      marks = 0;
    }
    if (count_ == 0) lines_.fail("the brackets are empty");
  }

  static bool is_separator(char c) {
    return (c < '0' || c == ';') && separators.find(c) != std::string_view::npos;
  }

  // A spreadsheet may put a cell in quotes, or write ="123" or '123 to keep it as text.
  std::string_view take_field(std::string_view text, std::size_t& at) const {
    if (text.substr(at).starts_with("=\"")) ++at;
    const std::size_t start = at;
    if (text[at] == '"') {
      at = text.find('"', start + 1);
      if (at == std::string_view::npos) lines_.fail("a quote is not closed");
      return trim(text.substr(start + 1, at++ - start - 1));
    }
    while (at < text.size() && !is_separator(text[at])) ++at;
    return trim(text.substr(start, at - start), "'");
  }

  line_reader& lines_;
  std::string line_;
  std::vector<std::string_view> fields_;
  std::size_t count_ = 0;
  std::size_t rows_ = 0;
};

}  // namespace examples

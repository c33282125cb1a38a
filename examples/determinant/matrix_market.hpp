// Reads a square matrix of whole numbers from a Matrix Market file.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <intcodes/core/text.hpp>

#include "../common/line_reader.hpp"
#include "matrix.hpp"

namespace examples {

class matrix_market_reader {
 public:
  /// Each worker eliminates in 16 order^2 bytes.
  static constexpr std::size_t max_order = 5000;

  explicit matrix_market_reader(line_reader& lines) : lines_(lines) {}

  /// Throws bad_input with the line and the cause.
  matrix read() {
    read_banner();
    const std::size_t count = read_size();
    seen_.resize(result_.order * result_.order);
    for (std::size_t done = 0; done < count; ++done) {
      if (fields_.empty() && !next_fields()) {
        lines_.fail("the file is truncated: it ends after " + std::to_string(done) + " of " +
                    std::to_string(count) + " entries");
      }
      coordinate_ ? read_placed_entry() : read_array_entry();
    }
    if (!fields_.empty() || next_fields())
      lines_.fail("more entries than the " + std::to_string(count) +
                  " that the size line announces");
    return std::move(result_);
  }

 private:
  void split(std::string_view text) {
    fields_.clear();
    constexpr std::string_view separators = " \t\v\f";
    for (text = trim(text); !text.empty(); text = trim(text.substr(fields_.back().size()))) {
      fields_.push_back(text.substr(0, text.find_first_of(separators)));
    }
    std::reverse(fields_.begin(), fields_.end());  // so that they are taken from the back
  }

  std::string_view take() {
    const std::string_view field = fields_.back();
    fields_.pop_back();
    return field;
  }

  bool next_fields() {
    while (lines_.next(line_)) {
      split(std::string_view(line_).substr(0, line_.find_first_of("%#")));
      if (!fields_.empty()) return true;
    }
    return false;
  }

  /// The index of the next word of the banner among `known`.
  std::size_t choose(const char* what, const std::vector<std::string_view>& known) {
    const std::string_view word = fields_.empty() ? "" : take();
    const auto found = std::find(known.begin(), known.end(), word);
    if (found != known.end()) return static_cast<std::size_t>(found - known.begin());
    std::string list;
    for (const std::string_view name : known) list.append(list.empty() ? "" : ", ").append(name);
    lines_.fail("the banner's " + std::string(what) + " is \"" + std::string(word.substr(0, 40)) +
                "\"; it must be one of " + list);
  }

  void read_banner() {
    while (lines_.next(line_) && (trim(line_).empty() || trim(line_).starts_with('#'))) {
    }
    for (char& c : line_) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    split(trim(line_, " \t%"));
    if (fields_.empty() || take() != "matrixmarket")
      lines_.fail("the file does not start with a %%MatrixMarket banner");
    choose("object", {"matrix"});
    coordinate_ = choose("format", {"coordinate", "array"}) == 0;
    pattern_ = choose("field", {"pattern", "integer", "real", "double", "unsigned-integer"}) == 0;
    const std::size_t symmetry = choose("symmetry", {"general", "symmetric", "skew-symmetric"});
    mirrored_ = symmetry != 0;
    skew_ = symmetry == 2;
    if (pattern_ && !coordinate_)
      lines_.fail("an array has values, so its field cannot be pattern");
  }

  /// Returns the number of entries.
  std::size_t read_size() {
    if (!next_fields()) lines_.fail("the file is truncated: it has no size line");
    if (fields_.size() != (coordinate_ ? 3 : 2)) {
      lines_.fail(std::string("the size line must hold the rows, the columns") +
                  (coordinate_ ? " and the number of entries" : " and nothing else"));
    }
    const Int rows = whole_number(take());
    const Int columns = whole_number(take());
    if (rows != columns)
      lines_.fail("the matrix is " + shortened(rows) + " by " + shortened(columns) +
                  ", not square");
    const std::size_t n = result_.order = in_range("the order", rows, 0, max_order);
    row_ = skew_ ? 1 : 0;
    if (coordinate_) return in_range("the number of entries", whole_number(take()), 0, n * n);
    return !mirrored_ ? n * n : skew_ ? n * (n + 1) / 2 - n : n * (n + 1) / 2;
  }

  void read_placed_entry() {
    const std::size_t wanted = pattern_ ? 2 : 3;
    if (fields_.size() != wanted) {
      lines_.fail(std::to_string(fields_.size()) + " values, where an entry has " +
                  std::to_string(wanted) +
                  (fields_.size() < wanted ? "; the line is truncated" : ""));
    }
    const std::size_t row = in_range("the row", whole_number(take()), 1, result_.order);
    const std::size_t column = in_range("the column", whole_number(take()), 1, result_.order);
    put(row - 1, column - 1, pattern_ ? Int(1) : whole_number(take()));
  }

  // Column by column; of a mirrored matrix, only the lower triangle.
  void read_array_entry() {
    put(row_, column_, whole_number(take()));
    if (++row_ < result_.order) return;
    ++column_;
    row_ = !mirrored_ ? 0 : skew_ ? column_ + 1 : column_;
  }

  void put(std::size_t row, std::size_t column, const Int& value) {
    if (skew_ && row == column && value != 0)
      lines_.fail("a skew-symmetric matrix has zeros on its diagonal");
    place(row, column, value);
    if (mirrored_ && row != column) place(column, row, skew_ ? Int(-value) : value);
  }

  // Some programs add repeated entries and others keep the last, so a repeat is refused.
  void place(std::size_t row, std::size_t column, const Int& value) {
    const std::size_t at = row * result_.order + column;
    if (seen_[at]) {
      lines_.fail("entry (" + std::to_string(row + 1) + ", " + std::to_string(column + 1) +
                  ") is given twice" + (mirrored_ ? ", counting its mirror image" : ""));
    }
    seen_[at] = true;
    if (value == 0) return;
    result_.places.push_back(at);
    result_.values.push_back(value);
  }

  static std::string shortened(const Int& x) {
    return (abs(x) >> 100) == 0 ? x.str() : "a huge number";
  }

  std::size_t in_range(const char* what, const Int& x, std::size_t low, std::size_t high) const {
    if (x >= low && x <= high) return static_cast<std::size_t>(x);
    lines_.fail(what + (" is " + shortened(x)) + "; it must be from " + std::to_string(low) +
                " to " + std::to_string(high));
  }

  [[nodiscard]] Int whole_number(std::string_view text) const {
    if (text.size() > max_digits)
      lines_.fail("a number has more than 4000000 digits, which is the limit");
    try {
      const bool plain = text.find_first_of(".eEdD") == std::string_view::npos ||
                         text.find_first_of("xX") != std::string_view::npos;
      return plain ? intcodes::parse_integer(text) : whole_real(text);
    } catch (const std::invalid_argument& error) {
      lines_.fail(error.what());
    }
  }

  // Digits that are not written may have been rounded away, unless the value is exact in a double.
  [[nodiscard]] Int whole_real(std::string_view text) const {
    const std::string shown = '"' + std::string(text.substr(0, 40)) + '"';
    const std::size_t mark = std::min(text.size(), text.find_first_of("eEdD"));
    const std::string_view power = mark == text.size() ? "0" : text.substr(mark + 1);
    std::string digits(text.substr(0, mark));
    const std::size_t point = std::min(digits.size(), digits.find('.'));
    digits.erase(point, 1);
    const auto is_integer = [](std::string_view part) {
      part.remove_prefix(part.starts_with('-') || part.starts_with('+') ? 1 : 0);
      return !part.empty() && part.find_first_not_of("0123456789") == std::string_view::npos;
    };
    if (!is_integer(digits) || !is_integer(power) ||
        digits.find_first_of("+-", point) != std::string::npos)
      lines_.fail(shown + " is not a number");
    const Int value = intcodes::parse_integer(digits);
    const Int shift = intcodes::parse_integer(power) - (digits.size() - point);
    if (value == 0) return 0;
    if (shift > 0) {
      Int scaled = value * pow(Int(10), static_cast<unsigned>(std::min(shift, Int(16))));
      if ((abs(scaled) >> 53) != 0)
        lines_.fail(
            shown +
            " is in scientific notation and may have lost digits; write the integer in full");
      return scaled;
    }
    if (-shift > digits.size() - 1 - digits.find_last_not_of('0'))
      lines_.fail(shown + " is not a whole number, so the matrix is not integral");
    return intcodes::parse_integer(
        digits.substr(0, digits.size() - static_cast<std::size_t>(Int(-shift))));
  }

  line_reader& lines_;
  std::string line_;
  std::vector<std::string_view> fields_;
  bool coordinate_ = false;
  bool pattern_ = false;
  bool mirrored_ = false;
  bool skew_ = false;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::vector<bool> seen_;
  matrix result_;
};

}  // namespace examples

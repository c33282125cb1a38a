// Reads a sparse matrix of fractions, and makes its entries whole by scaling each row. That keeps
// its row space, and so its echelon form.
#pragma once

#include <cstdlib>
#include <string>
#include <string_view>
#include <unordered_map>

#include "fractions.hpp"
#include "matrix_reader.hpp"

namespace examples {

/// An exponent may add so many zeros to a decimal, on either side. Floating point needs under 5000.
inline constexpr std::int64_t max_added_zeros = 10'000;

inline fraction in_lowest_terms(const Int& numerator, const Int& denominator) {
  const Int common = common_factor(numerator, denominator) * denominator.sign();
  return {numerator / common, denominator / common};
}

/// Reads an integer, p/q, or a decimal as the fraction that it spells, in which case it sets
/// `is_decimal`. Throws std::invalid_argument with the cause.
inline fraction parse_fraction(std::string_view text, bool& is_decimal) {
  const auto refusal = [text](const std::string& cause) {
    return std::invalid_argument(in_quotes(text) + ' ' + cause);
  };
  const auto whole = [](std::string_view part) {
    return parse_whole_number(part, notation::integer);
  };
  if (const std::size_t bar = text.find('/'); bar != std::string_view::npos) {
    if (bar == 0 || bar + 1 == text.size() || bar != text.rfind('/') ||
        text.find('.') != std::string_view::npos)
      throw refusal("is not a fraction of two integers");
    const Int denominator = whole(text.substr(bar + 1));
    if (denominator == 0) throw refusal("has the denominator 0");
    return in_lowest_terms(whole(text.substr(0, bar)), denominator);
  }
  const bool marked = text.find_first_of(".eEdD") != std::string_view::npos;
  const std::optional<decimal> number = marked ? decimal::from(text, "eEdD") : std::nullopt;
  if (!number) return {whole(text), 1};  // or this says what is wrong

  is_decimal = true;
  const auto& [negative, digits, exponent] = *number;
  const Int value = negative ? Int(-whole(digits)) : whole(digits);
  if (value == 0) return {0, 1};
  if (exponent > max_added_zeros ||
      -exponent > max_added_zeros + static_cast<std::int64_t>(digits.size()))
    throw refusal("stands for more than 10000 zeros, which is the limit");
  const Int power = pow(Int(10), static_cast<unsigned>(std::abs(exponent)));
  return exponent >= 0 ? fraction{value * power, 1} : in_lowest_terms(value, power);
}

struct rational_matrix {
  matrix scaled;              // each row times the least common multiple of its denominators
  std::string first_decimal;  // in quotes; empty if there is none
};

/// Throws bad_input with the file, the line and the cause.
inline rational_matrix read_rational_matrix(line_reader& lines) {
  rational_matrix made;
  matrix_reader reader(lines, [&made](std::string_view text) {
    bool is_decimal = false;
    fraction value = parse_fraction(text, is_decimal);
    if (is_decimal && made.first_decimal.empty()) made.first_decimal = in_quotes(text);
    return value;
  });
  matrix& a = made.scaled;
  a = reader.read();
  const std::vector<Int>& denominators = reader.denominators();
  std::unordered_map<std::size_t, Int> scales;  // of the rows that need one
  for (std::size_t k = 0; k < a.places.size(); ++k) {
    if (denominators[k] != 1)
      make_multiple(scales.try_emplace(a.places[k] / a.columns, 1).first->second, denominators[k]);
  }
  for (std::size_t k = 0; k < a.places.size(); ++k) {
    if (const auto scale = scales.find(a.places[k] / a.columns); scale != scales.end())
      a.values[k] *= scale->second / denominators[k];
  }
  return made;
}

/// The path - is standard input.
inline rational_matrix read_rational_matrix(const std::string& path) {
  line_reader lines(path);
  return read_rational_matrix(lines);
}

}  // namespace examples

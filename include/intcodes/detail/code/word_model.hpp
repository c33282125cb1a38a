// A code, written as a list of formulas. The complete erasure decoder solves these.
//
// A model lists integers, its "values": the message, its digits, the values of groups, and whatever
// lies between them. The first few are free. Each of the others is a linear
// formula in earlier ones, perhaps reduced modulo a number. Each symbol of a word is a residue of
// one value. The codewords match, one to one, the choices that keep every value within its range.
//
// For example, take a CR code of size K with one local parity for each group of moduli. Value 0 is
// the message m, free in [0, K). Value g is m modulo the product of group g, and the symbols of
// that group, its parity included, are residues of it.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/limbs/tile.hpp>
#include <intcodes/detail/numbers/bigint.hpp>
#include <intcodes/types/result.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class digit_numbering;

/// The constant, plus the sum of factor * value over the terms.
struct linear_form {
  struct term {
    std::size_t value;
    bigint factor;
  };
  std::vector<term> terms;
  bigint constant{};
};

/// form / divisor, then reduced modulo the modulus if that is not 0. The division must be exact.
struct model_value {
  natural range;  ///< the value is in [0, range)
  linear_form form{};
  natural divisor = 1;
  natural modulus{};
  bool is_free = false;
  /// Whether its range or its divisor rules out some choices of the earlier values.
  bool restricts = false;
};

/// Each function that adds a value returns its index.
class word_model {
 public:
  std::vector<model_value> values;
  /// For each position, the value of which its symbol is a residue.
  positions sources;
  /// The values that give the message. If the digits of a codeword are lowered, they must still
  /// give a codeword. That may fail only through a value that has a modulus and `restricts`.
  positions digits;
  /// The message with these digits, each within its range. It may refuse only digits that put some
  /// other value out of its range.
  std::function<std::optional<natural>(const std::vector<natural>&)> message_of;
  /// The numbering by which message_of works, if it is one of those. Batches are then faster.
  const digit_numbering* numbering = nullptr;

  std::size_t add(model_value value) {
    values.push_back(std::move(value));
    return values.size() - 1;
  }

  /// The value that holds the message of a code of that size. A code that is a part of another one
  /// is `given` that value. Otherwise the message is free, and is the model's only digit.
  std::size_t message(std::optional<std::size_t> given, const natural& size) {
    if (given) return *given;
    digits = {add({.range = size, .is_free = true, .restricts = true})};
    message_of = [](const std::vector<natural>& one) { return one[0]; };
    return digits[0];
  }

  /// Adds the form modulo the modulus. If that is just an earlier value, it returns that one.
  std::size_t add_reduced(linear_form form, const natural& modulus) {
    const bool is_copy = form.terms.size() == 1 && form.terms[0].factor == 1 &&
                         form.constant.is_zero() && values[form.terms[0].value].range <= modulus;
    if (is_copy) return form.terms[0].value;
    return add({.range = modulus, .form = std::move(form), .modulus = modulus});
  }

  std::size_t add_remainder(std::size_t value, const natural& modulus) {
    return add_reduced({{{value, 1}}}, modulus);
  }

  /// Adds the digits of a value in a mixed radix, lowest first. Needs the product of the radices to
  /// reach the value's range.
  positions add_digits(std::size_t value, const std::vector<natural>& radices) {
    positions parts;
    for (const natural& radix : radices) {
      parts.push_back(add_remainder(value, radix));
      if (parts.size() == radices.size()) break;
      value = add({.range = divide_up(values[value].range, radix),
                   .form = {{{value, 1}, {parts.back(), -1}}},
                   .divisor = radix});
    }
    return parts;
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

// Numbers the lists of digits a_j with 0 <= a_j < limits[j]. The numbers are a code's messages.
//
// STORED FORMAT. Write limit j as m_j 2^(e_j), with m_j odd. The low bits of a message are a
// "field" of e_j bits for each digit, digit 0 lowest, which holds the low bits of that digit. The
// rest of the message, its "top", holds the high parts a_j >> e_j in the mixed radix of the m_j. So
// when the m_j are small, a batch needs no long division.
//
// For example, the limits 12 = 3 * 2^2 and 10 = 5 * 2^1 give fields of 2 bits and 1 bit. The digits
// (7, 5) have the low parts (3, 1) and the high parts (1, 2). So the top is 1 + 3 * 2 = 7, and the
// message is 3 + 1 * 2^2 + 7 * 2^3 = 63.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/word_model.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

using digit_list = std::vector<natural>;

/// The number of lists of digits below these limits.
inline natural size_of_box(const digit_list& limits) {
  return product_of(0, limits.size(), [&](std::size_t j) { return limits[j].view(); });
}

/// The digits, if each is from 0 to below its limit. Needs a limit for each.
inline std::optional<digit_list> within_box(const std::vector<bigint>& digits,
                                            const digit_list& limits) {
  digit_list inside;
  for (const bigint& a : digits) {
    if (a.negative() || a.abs() >= limits[inside.size()]) return std::nullopt;
    inside.push_back(a.abs());
  }
  return inside;
}

class digit_numbering {
 public:
  struct field {
    std::size_t offset;  // its first bit in a message
    std::size_t bits;    // e_j
    natural radix;       // m_j
  };

  /// Needs limits of at least 1.
  explicit digit_numbering(const digit_list& limits) : fields_(limits.size()) {
    for (std::size_t j = 0; j < limits.size(); ++j) {
      const std::size_t low_bits = trailing_zeros(limits[j]);
      fields_[j] = {field_bits_, low_bits, limits[j] >> low_bits};
      field_bits_ += low_bits;
    }
  }

  [[nodiscard]] const std::vector<field>& fields() const { return fields_; }
  /// The bits of all fields together.
  [[nodiscard]] std::size_t field_bits() const { return field_bits_; }

  [[nodiscard]] digit_list digits_of(const natural& message) const {
    digit_list digits;
    natural top = message >> field_bits_;
    for (const field& f : fields_) {
      division step = divide(top, f.radix);
      digits.push_back((step.remainder << f.bits) + message.slice(f.offset, f.bits));
      top = std::move(step.quotient);
    }
    return digits;
  }

  /// Needs each digit to be below its limit.
  [[nodiscard]] natural message_of(const digit_list& digits) const {
    natural top;
    natural low;
    for (std::size_t j = digits.size(); j-- != 0;) {
      top = top * fields_[j].radix + (digits[j] >> fields_[j].bits);
      low += digits[j].slice(0, fields_[j].bits) << fields_[j].offset;
    }
    return (top << field_bits_) + low;
  }

  /// Adds the digits of the value `message` to a model. The message is a number in a mixed radix:
  /// first the fields, and then the high parts.
  [[nodiscard]] positions describe(word_model& model, std::size_t message) const {
    std::vector<natural> radices;
    for (const field& f : fields_) radices.push_back(natural::power_of_two(f.bits));
    for (const field& f : fields_) radices.push_back(f.radix);
    const positions parts = model.add_digits(message, radices);
    positions digits;
    for (std::size_t j = 0; j < fields_.size(); ++j) {
      const linear_form form{{{parts[j], 1}, {parts[fields_.size() + j], radices[j]}}};
      digits.push_back(model.add({.range = fields_[j].radix << fields_[j].bits, .form = form}));
    }
    return digits;
  }

 private:
  std::vector<field> fields_;
  std::size_t field_bits_ = 0;
};

}  // namespace intcodes::detail

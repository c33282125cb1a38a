// The code of a generator matrix.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <optional>
#include <vector>

#include <intcodes/codes/any_code.hpp>
#include <intcodes/detail/families/matrix/entry.hpp>
#include <intcodes/types/check_layout.hpp>

namespace intcodes {

/// A message stands for a list of digits with 0 <= a_j < limits[j], and symbol i is the sum of
/// a_j rows[j][i], modulo reduce[i]. The moduli may be equal or share factors, so this holds every
/// linear code over a prime field too. docs/formats.md gives the order of the messages.
///
/// Each pattern of erasures is decided, and decoded, by a lattice search in one dimension for each
/// digit. So the cost does not depend on the number of words. A new pattern takes from
/// microseconds, with few digits, to some tens of milliseconds. Wrong symbols are found by trying
/// where they may be. designed_distance() is proven when it is first needed, by deciding all the
/// patterns below it, in under a second. For a short code it is the true distance.
///
/// @code
/// const ic::matrix_code<> code({5, 7, 11}, /*limits=*/{5, 7}, {{1, 0, 1}, {0, 1, 1}});
/// const auto word = code.encode(*code.message({4, 6}));  // (a, b, a + b)
/// assert((word == std::vector<std::uint64_t>{4, 6, 10}) && code.designed_distance() == 2);
/// assert((code.digits(code.decode(word, /*erased=*/{1})->message) == std::vector<Int>{4, 6}));
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class matrix_code : public any_code<Int, Symbol> {
 public:
  /// Needs from 1 to 64 rows, a limit for each, and 2 <= reduce[i] <= moduli[i]. Without `reduce`,
  /// each symbol is reduced by its modulus. A matrix that is not one to one is refused, with two
  /// messages that have the same word.
  matrix_code(const std::vector<Symbol>& moduli, const std::vector<Int>& limits,
              const std::vector<std::vector<Int>>& rows, const std::vector<Symbol>& reduce = {})
      : any_code<Int, Symbol>(make(moduli, limits, rows, reduce)) {}

  /// The matrix code that `code` holds, such as one from design_from_checks or read_code; nothing
  /// if it is of another family. O(1).
  static std::optional<matrix_code> within(const any_code<Int, Symbol>& code) {
    if (detail::borrow(code)->family() != "matrix") return std::nullopt;
    return matrix_code(detail::keep(code));
  }

  /// Their product is the size.
  [[nodiscard]] std::vector<Int> limits() const { return detail::to_integers<Int>(facts().limits); }
  /// A row for each digit, and a column for each position. Each entry is reduced.
  [[nodiscard]] std::vector<std::vector<Int>> rows() const {
    std::vector<std::vector<Int>> table;
    for (const std::vector<detail::bigint>& row : facts().rows) {
      table.emplace_back();
      for (const detail::bigint& x : row) table.back().push_back(detail::to_integer<Int>(x.abs()));
    }
    return table;
  }
  /// The number by which each symbol is reduced.
  [[nodiscard]] std::vector<Symbol> reduce() const {
    return detail::to_moduli<Symbol>(facts().reduce);
  }
  /// The checks that it was designed from; none if it was given as a matrix.
  [[nodiscard]] std::vector<parity_check> checks() const { return facts().checks; }

  /// The digits of a message in [0, K). Costs a division for each.
  [[nodiscard]] std::vector<Int> digits(const Int& message) const {
    return detail::to_integers<Int>(detail::digits_of_matrix(
        this->code(), detail::checked_below("message", message, this->code().size())));
  }
  /// The inverse; nothing if a digit is negative, or not below its limit.
  [[nodiscard]] std::optional<Int> message(const std::vector<Int>& digits) const {
    const auto found = detail::message_of_matrix(this->code(), to_row(digits));
    if (!found) return std::nullopt;
    return detail::to_integer<Int>(*found);
  }

 private:
  explicit matrix_code(const detail::code_handle& handle) : any_code<Int, Symbol>(handle) {}

  [[nodiscard]] const detail::matrix_facts& facts() const {
    return detail::facts_of_matrix(this->code());
  }

  static std::vector<detail::bigint> to_row(const std::vector<Int>& values) {
    std::vector<detail::bigint> row;
    for (const Int& x : values) row.push_back(detail::to_bigint(x));
    return row;
  }

  static detail::code_handle make(const std::vector<Symbol>& moduli, const std::vector<Int>& limits,
                                  const std::vector<std::vector<Int>>& rows,
                                  const std::vector<Symbol>& reduce) {
    detail::matrix_facts given{detail::to_alphabet(moduli),
                               detail::to_alphabet(reduce.empty() ? moduli : reduce, "reduce")};
    for (const Int& limit : limits)
      given.limits.push_back(detail::checked_natural("a limit", limit, 1));
    for (const std::vector<Int>& row : rows) given.rows.push_back(to_row(row));
    return detail::make_matrix(given);
  }
};

}  // namespace intcodes

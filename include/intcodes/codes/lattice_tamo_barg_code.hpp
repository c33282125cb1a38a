// Local codes on a lattice basis, and the partial-fraction construction of them.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <type_traits>
#include <vector>

#include <intcodes/codes/any_code.hpp>
#include <intcodes/detail/designer/design.hpp>
#include <intcodes/detail/families/lattice/entry.hpp>

namespace intcodes {

/// A code with local repair, whose groups of moduli store linear forms. It is the type of what
/// partial_fraction_code returns, and few programs need to construct one themselves.
///
/// A message stands for a list of s digits with 0 <= a_j < limits[j]. Group g holds the residues of
/// v_g = sum of a_j basis[j][g], plus a constant that keeps it from being negative. So each
/// position is repaired from the rest of its group. Multiplied by `multiplier`, every word is one
/// of a CR code, whose distance and decoder this code has. docs/formats.md gives the order of the
/// messages.
///
/// A batch costs two to three times a CR code's.
///
/// @code
/// const ic::lattice_tamo_barg_code<> code({{31, 23, 17}, {29, 19, 13}}, {{-5, 3}, {-2, 1}},
///                                         /*limits=*/{68, 28}, /*multiplier=*/19284);
/// assert(code.size() == 68 * 28 && code.designed_distance() == 3);
/// assert(code.decode(code.encode(1900), /*erased=*/{0, 1})->message == 1900);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
requires detail::has_sign<Int>
class lattice_tamo_barg_code : public any_code<Int, Symbol> {
 public:
  /// Needs pairwise coprime moduli, at least two in each group; a basis that the first s groups
  /// determine; limits that keep each v_g below its group's product without the largest modulus;
  /// and a multiplier that certifies a distance. All of that is checked.
  lattice_tamo_barg_code(const std::vector<std::vector<Symbol>>& groups,
                         const std::vector<std::vector<Int>>& basis, const std::vector<Int>& limits,
                         const Int& multiplier)
      : any_code<Int, Symbol>(make(groups, basis, limits, multiplier)) {}

  /// The moduli, group by group.
  [[nodiscard]] std::vector<std::vector<Symbol>> groups() const {
    std::vector<std::vector<Symbol>> lists;
    for (const detail::alphabet& group : facts().groups)
      lists.push_back(detail::to_moduli<Symbol>(group));
    return lists;
  }
  /// A row for each digit, and a column for each group.
  [[nodiscard]] std::vector<std::vector<Int>> basis() const {
    std::vector<std::vector<Int>> table;
    for (const std::vector<detail::bigint>& row : facts().basis) {
      table.emplace_back();
      for (const detail::bigint& x : row) table.back().push_back(detail::to_signed<Int>(x));
    }
    return table;
  }
  /// Their product is the size.
  [[nodiscard]] std::vector<Int> limits() const { return detail::to_integers<Int>(facts().limits); }
  /// The certificate of the distance.
  [[nodiscard]] Int multiplier() const { return detail::to_integer<Int>(facts().multiplier); }

 private:
  friend struct detail::access;
  explicit lattice_tamo_barg_code(const detail::code_handle& handle)
      : any_code<Int, Symbol>(handle) {}

  [[nodiscard]] detail::lattice_facts facts() const {
    return detail::facts_of_lattice(this->code());
  }

  static detail::code_handle make(const std::vector<std::vector<Symbol>>& groups,
                                  const std::vector<std::vector<Int>>& basis,
                                  const std::vector<Int>& limits, const Int& multiplier) {
    detail::lattice_facts given{
        detail::to_groups(groups), {}, {}, detail::checked_natural("multiplier", multiplier, 1)};
    for (const std::vector<Int>& row : basis) {
      given.basis.emplace_back();
      for (const Int& x : row) given.basis.back().push_back(detail::to_bigint(x));
    }
    for (const Int& limit : limits)
      given.limits.push_back(detail::checked_natural("a limit", limit, 1));
    return detail::make_lattice(given);
  }
};

/// The distance that a code must keep: give either, or both.
template <integer Int = detail::default_int>
struct distance_target {
  std::size_t hamming = 0;  ///< the least number of positions at which two words differ
  Int weighted{};           ///< the least weight of those positions
};

/// A nearly largest partial-fraction code on up to 64 groups of any sizes, whose moduli are
/// pairwise coprime. If it has fewer digits than groups, it may put the groups in another order.
/// Fails if it finds no code with two words. Milliseconds for ten groups, and under a second for
/// twenty.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
result<lattice_tamo_barg_code<Int, Symbol>> partial_fraction_code(
    const std::vector<std::vector<std::type_identity_t<Symbol>>>& groups,
    const distance_target<std::type_identity_t<Int>>& target) {
  const auto made = detail::make_partial_fractions(
      detail::to_groups(groups), target.hamming,
      detail::checked_natural("the weighted distance", target.weighted));
  if (!made) return made.error();
  return detail::access::make<lattice_tamo_barg_code<Int, Symbol>>(*made);
}

}  // namespace intcodes

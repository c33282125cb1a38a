// Integer Tamo-Barg codes.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <optional>
#include <vector>

#include <intcodes/codes/any_code.hpp>
#include <intcodes/codes/cr_code.hpp>
#include <intcodes/detail/families/tamo_barg/entry.hpp>

namespace intcodes {

/// A code with local repair, whose groups evaluate one polynomial. A message is a list of s
/// coefficients with 0 <= a_j < limits[j]. Group g holds the residues of v_g = sum of a_j
/// lambda_g^j, which must be below the group's "room": its product without its largest modulus.
/// These are the residues of c = sum of a_j G^j, where G is generator(). Each position is repaired
/// from the rest of its group.
///
/// Messages are numbered by a_(s-1) first and by a_0 last. That takes no enumeration when s <= 2 or
/// the box of limits fits the rooms; otherwise, or under a ceiling, the constructor lists up to
/// 2^20 values of the upper coefficients. designed_distance() is the best of three proofs, and the
/// decoder reaches it: see docs/constructions.md.
///
/// @code
/// // Two groups store a + b and a + 3 b, with b below 23.
/// const ic::tamo_barg_code<> code({{37, 41, 47}, {23, 31, 50}}, {1, 3}, {std::nullopt, 23});
/// const auto word = code.encode(code.rank({100, 2}).value());
/// assert(word[0] == 102 % 37 && word[3] == 106 % 23);
/// @endcode
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class tamo_barg_code : public any_code<Int, Symbol> {
 public:
  /// Needs pairwise coprime moduli, at least two in each group; a different lambda for each group;
  /// and no more limits than groups. A missing limit means "as far as the rooms allow". The paper's
  /// `ceiling`, which it writes N / D, keeps only the words with c mod N below it.
  tamo_barg_code(const std::vector<std::vector<Symbol>>& groups,
                 const std::vector<std::uint64_t>& lambda,
                 const std::vector<std::optional<Int>>& limits,
                 const std::optional<Int>& ceiling = std::nullopt)
      : any_code<Int, Symbol>(make(detail::to_groups(groups), lambda, limits, ceiling)) {}

  /// The moduli of each group.
  [[nodiscard]] std::vector<std::vector<Symbol>> groups() const {
    std::vector<std::vector<Symbol>> lists;
    for (const auto& group : facts().groups) lists.push_back(detail::to_moduli<Symbol>(group));
    return lists;
  }
  /// The point at which each group evaluates the message.
  [[nodiscard]] std::vector<std::uint64_t> lambda() const { return facts().lambda; }
  /// The limits, cut to what the rooms allow.
  [[nodiscard]] std::vector<Int> limits() const { return detail::to_integers<Int>(facts().limits); }
  /// G in [0, N), defined by G = lambda_g modulo the product of each group g.
  [[nodiscard]] Int generator() const {
    return detail::to_integer<Int>(detail::generator_of(this->code()));
  }

  /// The s coefficients of a message in [0, K), from a_0 up.
  [[nodiscard]] std::vector<Int> unrank(const Int& message) const {
    return detail::to_integers<Int>(detail::digits_of(
        this->code(), detail::checked_below("message", message, this->code().size())));
  }

  /// The message with these s coefficients; nothing if they are outside the code.
  [[nodiscard]] std::optional<Int> rank(const std::vector<Int>& coefficients) const {
    std::vector<detail::bigint> digits;
    digits.reserve(coefficients.size());
    for (const Int& a : coefficients) digits.push_back(detail::to_bigint(a));
    const auto message = detail::message_of(this->code(), digits);
    if (!message) return std::nullopt;
    return detail::to_integer<Int>(*message);
  }

  /// log2 of (N / D - q_max^(r-1)) / (u lambda), which the paper's last theorem gives as a lower
  /// bound on the size, for two groups. It is NOT one: see docs/corrections.md. Minus infinity if
  /// the expression is not positive; under -ffast-math, which has no infinity, the lowest double.
  [[nodiscard]] double paper_size_estimate_log2(const Int& distance) const {
    return detail::paper_size_estimate(this->code(),
                                       detail::checked_natural("distance", distance, 1));
  }

 private:
  friend struct detail::access;
  explicit tamo_barg_code(const detail::code_handle& handle) : any_code<Int, Symbol>(handle) {}

  [[nodiscard]] detail::tamo_barg_facts facts() const {
    return detail::facts_of_tamo_barg(this->code());
  }

  static detail::code_handle make(const std::vector<detail::alphabet>& groups,
                                  const std::vector<std::uint64_t>& lambda,
                                  const std::vector<std::optional<Int>>& limits,
                                  const std::optional<Int>& ceiling) {
    detail::tamo_barg_parameters given{lambda, {}};
    for (const std::optional<Int>& limit : limits) {
      given.limits.emplace_back();
      if (limit) given.limits.back() = detail::checked_natural("a limit", *limit, 1);
    }
    if (ceiling) given.ceiling = detail::checked_natural("ceiling", *ceiling, 1);
    return detail::make_tamo_barg(groups, given);
  }
};

}  // namespace intcodes

// A fraction from its residues, some of which may be wrong.
#pragma once

#include <optional>
#include <type_traits>

#include <intcodes/detail/numbers/bigint.hpp>
#include <intcodes/core/codec.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/detail/algebra/close_fractions.hpp>

namespace intcodes {

/// In lowest terms, with a positive denominator.
template <integer Int = detail::default_int>
struct fraction {
  Int numerator = 0;
  Int denominator = 1;

  friend bool operator==(const fraction&, const fraction&) = default;
};

namespace detail {

struct rational {
  bigint numerator;
  natural denominator = 1;

  /// Whether it is `residue` modulo q.
  [[nodiscard]] bool fits(const natural& residue, const natural& q) const {
    return residue < q && residue * (denominator % q) % q == numerator.mod(q);
  }
};

/// |numerator| and denominator are at most these.
struct rational_bounds {
  natural numerator;
  natural denominator = 1;

  /// Two such fractions that agree modulo this much are equal.
  [[nodiscard]] natural range() const { return numerator * denominator * 2 + 1; }
};

template <integer Int>
Int to_signed(const bigint& x) {
  const Int size = to_integer<Int>(x.abs());
  return x.negative() ? Int(-size) : size;
}

/// If the wrong positions weigh e, then b e R = a e modulo N. When 2 A B e^2 < N, that vector is a
/// multiple of the last convergent of R / N with a denominator up to B e.
inline decode_status decode_rational(const basis& map, const limb* word, const positions& erased,
                                     const rational_bounds& bounds, decoded<rational>& out) {
  const alphabet& moduli = map.moduli();
  const natural weight = map.product() / moduli.weight(erased);
  if (weight < bounds.range()) return failure_reason::too_many_erasures;
  natural radius = weight;  // where 0 is the only fraction, any damage is corrected
  out.message = {};
  if (!bounds.numerator.is_zero()) {
    radius = square_root((weight - 1) / (bounds.range() - 1));
    natural lifted;
    map.lift(word, lifted);
    lifted = lifted % weight;
    const auto [denominator, size] =
        convergents_around(lifted, weight, radius * bounds.denominator).last;
    const natural common = gcd(denominator, size);
    out.message = {bigint(size / common, denominator * lifted % weight != size),
                   denominator / common};
  }
  if (out.message.numerator.abs() > bounds.numerator ||
      out.message.denominator > bounds.denominator)
    return failure_reason::too_many_errors;

  std::vector<limb> tops = map.residues(out.message.numerator.mod(map.product()));
  const std::vector<limb> bottoms = map.residues(out.message.denominator);
  out.errors.clear();
  for (const std::size_t i : without(moduli.all(), erased)) {
    const rational reduced{natural(moduli.symbol(tops.data(), i)),
                           natural(moduli.symbol(bottoms.data(), i))};
    if (!reduced.fits(natural(moduli.symbol(word, i)), moduli[i])) out.errors.push_back(i);
  }
  if (!out.errors.empty() && moduli.weight(out.errors) > radius)
    return failure_reason::too_many_errors;
  return std::nullopt;
}

}  // namespace detail

/// The fraction a / b with |a| <= max_numerator and 0 < b <= max_denominator that has these
/// residues, and the "bad primes" at which it does not. It is found whenever those weigh e with 2 *
/// max_numerator * max_denominator * e^2 below the weight of the positions not erased. A modulus
/// that shares a factor with b counts as bad. Needs coprime moduli. O(M(n) log n).
template <detail::has_sign Int, symbol_for<Int> Symbol>
result<decoded<fraction<Int>>> decode_fraction(const residue_map<Int, Symbol>& map,
                                               view<std::type_identity_t<Symbol>> residues,
                                               const std::type_identity_t<Int>& max_numerator,
                                               const std::type_identity_t<Int>& max_denominator,
                                               const positions& erased = {}) {
  using namespace detail;
  const basis& engine = access::engine(map);
  if (!engine.coprime())
    reject({"the moduli share a factor; a fraction is decoded on coprime moduli"});
  const rational_bounds bounds{checked_natural("max_numerator", max_numerator),
                               checked_natural("max_denominator", max_denominator, 1)};
  decoded<rational> got;
  const decode_status failed =
      with_word<Symbol>(engine.moduli(), residues, stray::is_wrong, [&](const limb* word) {
        return decode_rational(engine, word, engine.moduli().checked("erased", erased), bounds,
                               got);
      });
  if (failed) return explain(*failed);
  return decoded<fraction<Int>>{
      {to_signed<Int>(got.message.numerator), to_integer<Int>(got.message.denominator)},
      got.errors};
}

}  // namespace intcodes

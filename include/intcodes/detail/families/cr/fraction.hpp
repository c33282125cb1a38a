// A fraction from its residues, some of which may be wrong.
#pragma once

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/crt/basis.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {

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

/// If the wrong positions weigh e, then b e R = a e modulo N. When 2 A B e^2 < N, that vector is a
/// multiple of the last convergent of R / N with a denominator up to B e.
INTCODES_ENTRY decode_status decode_rational(const basis& map, const limb* word,
                                             const positions& erased, const rational_bounds& bounds,
                                             decoded<rational>& out);

/// The same without bounds, on primes of one word and symbols below them. It finds a / b once
/// |a| b e^2 is below N by a few more than telling_quotient_bits. Nothing proves the answer.
INTCODES_ENTRY decode_status guess_rational(const basis& map, const limb* word,
                                            decoded<rational>& out);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/families/cr/fraction.ipp>
#endif

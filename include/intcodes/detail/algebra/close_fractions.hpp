// The fractions with a small denominator that lie close to a given fraction a / m. Decoders of CR
// codes and rational reconstruction both rest on them.
//
// Euclid's algorithm on m and a gives the continued fraction of a / m. Its quotients are the
// "partial quotients". Cutting it short gives the "convergents", which are the best approximations,
// and lie on either side of a / m in turn. See Hardy and Wright, "An Introduction to the Theory of
// Numbers", chapters 10 and 11. M(n) below is the cost of a product of numbers of n limbs.
#pragma once

#include <algorithm>
#include <cassert>
#include <concepts>
#include <optional>
#include <utility>

#include <intcodes/detail/numbers/half_gcd.hpp>

namespace intcodes::detail {

/// A fraction k / e near a / m, held as e and the remainder e a - k m, which is small if it is
/// close. Those pairs, for all integers e and k, form a lattice.
struct approximation {
  natural denominator;    // e
  natural remainder;      // |e a - k m|
  bool negative = false;  // the sign of e a - k m
};

/// The last convergent of a / m whose denominator is within a bound, and the next one, whose
/// denominator is beyond it. They are a basis of the lattice, and their remainders have opposite
/// signs. If `last` is a / m itself, `next` is just some vector with those properties.
struct convergent_pair {
  approximation last;
  approximation next;
};

/// Needs a <= m and bound >= 1. O(M(n) log n).
inline convergent_pair convergents_around(natural a, natural m, const natural& bound) {
  assert(a <= m && !bound.is_zero());
  // A denominator is at most m over the remainder before it. So while both remainders are at least
  // 2^floor_bits, the denominators are within the bound. The fast algorithm goes that far, and
  // single divisions do the rest.
  const std::size_t floor_bits = m.bits() + 1 - std::min(m.bits(), bound.bits());
  euclid run(std::move(m), std::move(a), false);
  run.reduce_to(floor_bits);
  convergent_pair pair{{std::move(run.steps.upper[0]), std::move(run.b)},
                       {std::move(run.steps.upper[1]), std::move(run.a), true}};
  approximation* last = &pair.last;
  approximation* next = &pair.next;
  if (next->remainder < last->remainder) std::swap(last, next);
  while (true) {
    if (last->remainder.is_zero()) {  // the expansion has ended; any multiple completes a basis
      next->denominator += (bound / last->denominator + 1) * last->denominator;
      break;
    }
    division step = divide(next->remainder, last->remainder);
    next->denominator += step.quotient * last->denominator;
    next->remainder = std::move(step.remainder);
    if (next->denominator > bound) break;
    std::swap(last, next);
  }
  if (last != &pair.last) std::swap(pair.last, pair.next);
  return pair;
}

/// A partial quotient of this many bits is a sign that a / m was made from a small fraction. In a
/// random fraction, only about one in 2^33 is so large.
inline constexpr std::size_t telling_quotient_bits = 34;

/// The convergent of a / m before the largest partial quotient; nothing if that quotient has fewer
/// than telling_quotient_bits. Needs a < m. O(M(n) log n).
///
/// The quotient after a convergent is about m / (denominator * remainder). So this finds the
/// convergent for which that product is least, with no bound on either factor.
inline std::optional<approximation> closest_convergent(const natural& a, const natural& m) {
  assert(a < m);
  euclid run(m, a, false);
  run.reduce_to(0);
  const auto [quotient_bits, divisor_bits] = run.peak;
  if (quotient_bits < telling_quotient_bits) return std::nullopt;
  // At that step the denominator jumps from about m / (divisor * quotient) to about m / divisor.
  const std::size_t halfway = m.bits() - divisor_bits - quotient_bits / 2;
  return convergents_around(a, m, natural::power_of_two(halfway)).last;
}

/// Calls found(e), until it returns true, for every e <= bound that has a k coprime to it with
/// |a - k m / e| <= tolerance; and perhaps for a few more. Returns whether it was stopped.
///
/// With s = bound^2 * tolerance / m, there are O(1 + s) calls.
///
/// 1. A solution is a lattice vector (e, remainder) with e <= bound and |remainder| <= e *
///    tolerance.
/// 2. Take the convergents `last` and `next` around the bound. Up to its sign, the vector is
///    j * next - i * last for some integers i and j >= 0.
/// 3. Its determinant with `last` is j m in absolute value. One of the two products in that
///    determinant is at most m, and the other at most s m. So j < s + 1.
/// 4. For j = 0 the solution is `last`, which is the first call. When s < 1/2 there is no other, by
///    Legendre's theorem.
/// 5. For each other j, i starts where e comes within the bound. The remainder grows with i, since
///    the two convergents err on opposite sides, and that soon ends the walk.
template <std::predicate<const natural&> Found>
bool for_each_close_denominator(const natural& a, const natural& m, const natural& tolerance,
                                const natural& bound, const Found& found) {
  // Bits far below the tolerance do not matter, so all three numbers lose them. Cutting a and m
  // moves k m / e - a by less than one new unit, and cutting the tolerance costs another. With 16
  // bits of the tolerance left, those two units add next to no calls.
  constexpr std::size_t tolerance_bits = 16;
  const std::size_t dropped = std::max(tolerance.bits(), tolerance_bits) - tolerance_bits;
  const natural slack = dropped == 0 ? tolerance : (tolerance >> dropped) + 2;
  const auto [last, next] = convergents_around(a >> dropped, m >> dropped, bound);
  const auto offer = [&](const natural& e, const natural& remainder) {
    return !e.is_zero() && remainder <= e * slack && found(e);
  };
  if (offer(last.denominator, last.remainder)) return true;

  const natural reach = bound * slack;  // the largest remainder of a solution
  const limb rounds = divide_up(bound * reach, m >> dropped).low();
  for (limb j = 1; j <= rounds; ++j) {
    const natural start = next.denominator * j;
    const natural first = divide_up(start - bound, last.denominator);  // the least i
    natural taken = first * last.denominator;
    natural remainder = next.remainder * j + first * last.remainder;
    for (; remainder <= reach && taken <= start + bound;
         taken += last.denominator, remainder += last.remainder) {
      if (offer(taken < start ? start - taken : taken - start, remainder)) return true;
    }
  }
  return false;
}

}  // namespace intcodes::detail

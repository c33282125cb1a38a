// All fractions with a small denominator that lie close to a given one.
#pragma once

#include <concepts>
#include <optional>
#include <utility>

#include <intcodes/detail/numbers/half_gcd.hpp>

namespace intcodes::detail {

/// A vector (e, |e a - k m|) of the lattice of approximations k / e to a / m.
struct approximation {
  natural denominator;
  natural remainder;
  bool negative = false;  // the sign of e a - k m
};

/// The last convergent of a / m whose denominator is within a bound, and the lattice vector after
/// it. They form a basis, and err on opposite sides.
struct convergent_pair {
  approximation last;
  approximation next;
};

/// Needs a <= m and bound >= 1. O(M(n) log n).
inline convergent_pair convergents_around(natural a, natural m, const natural& bound) {
  // While both remainders are at least 2^floor_bits, the denominators are within the bound.
  const std::size_t floor_bits = m.bits() + 1 - std::min(m.bits(), bound.bits());
  euclid run(std::move(m), std::move(a), false);
  run.reduce_to(floor_bits);
  convergent_pair pair{{std::move(run.steps.top[0]), std::move(run.b)},
                       {std::move(run.steps.top[1]), std::move(run.a), true}};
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

/// A partial quotient of this many bits is seldom there by chance.
inline constexpr std::size_t telling_quotient_bits = 34;

/// The convergent of a / m before the largest partial quotient, if that is a telling one. The
/// quotient is about m over the product of its two numbers, however those share their size. Needs
/// a < m. O(M(n) log n).
inline std::optional<approximation> closest_convergent(const natural& a, const natural& m) {
  euclid run(m, a, false);
  run.reduce_to(0);
  const auto [quotient_bits, divisor_bits] = run.peak;
  if (quotient_bits < telling_quotient_bits) return std::nullopt;
  const std::size_t halfway = m.bits() - divisor_bits - quotient_bits / 2;
  return convergents_around(a, m, natural::power_of_two(halfway)).last;
}

/// Calls found(e), until it returns true, for every e <= bound that has a k coprime to it with
/// |a - k m / e| <= tolerance; and perhaps for a few more. Returns whether it was stopped.
///
/// With s = bound^2 * tolerance / m, there are O(1 + s) calls. When s < 1/2, Legendre's theorem
/// says that only a convergent can qualify, and that is the first call. Otherwise a solution is j *
/// next - i * last, and the determinant with `last` shows that |j| < s + 1.
template <std::predicate<const natural&> Found>
bool for_each_close_denominator(const natural& a, const natural& m, const natural& tolerance,
                                const natural& bound, const Found& found) {
  // Only the top bits matter. Cutting both numbers moves k m / e - a by less than one new unit.
  const std::size_t dropped = std::max<std::size_t>(tolerance.bits(), 16) - 16;
  const natural slack = dropped == 0 ? tolerance : (tolerance >> dropped) + 2;
  const auto [last, next] = convergents_around(a >> dropped, m >> dropped, bound);
  const auto offer = [&](const natural& e, const natural& remainder) {
    return !e.is_zero() && remainder <= e * slack && found(e);
  };
  if (offer(last.denominator, last.remainder)) return true;

  const natural reach = bound * slack;
  const limb rounds = divide_up(bound * reach, m >> dropped).low();
  for (limb j = 1; j <= rounds; ++j) {
    const natural start = next.denominator * j;
    const natural first = divide_up(start - bound, last.denominator);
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

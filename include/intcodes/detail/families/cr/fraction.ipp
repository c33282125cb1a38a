// Defines the entry points of fraction.hpp.
#pragma once

#include <vector>

#include <intcodes/detail/algebra/close_fractions.hpp>
#include <intcodes/detail/families/cr/fraction.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>

namespace intcodes::detail {

INTCODES_ENTRY decode_status decode_rational(const basis& map, const limb* word,
                                             const positions& erased, const rational_bounds& bounds,
                                             decoded<rational>& out) {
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

}  // namespace intcodes::detail

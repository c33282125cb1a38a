// The first half of a lift for moduli below 2^51, by Shoup's products on the 52-bit multiplier. The
// twin is scale_tile, whose results it gives within the error of the estimate.
//
// Overflow: a remainder is below 2 q < 2^52, so its low 52 bits are all of it. A share is rounded
// up, and is too large by less than 3 units of 2^-48.

#if INTCODES_LANES != 4

/// Returns 0, and leaves the work to scale_tile, if a residue is not below its modulus.
inline limb scale_narrow_tile(std::span<const narrow_term> terms, const_rows residues, rows y,
                              limb rounding, limb* estimates) {
  constexpr std::size_t vectors = tile_width / lanes;
  vec estimate[vectors];
  for (vec& sum : estimate) sum = splat(rounding + terms.size());
  vec outside{};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const narrow_term next = terms[i];
    const vec q = splat(next.modulus);
    vec largest{};
    INTCODES_UNROLL(4)
    for (std::size_t v = 0; v < vectors; ++v) {
      const vec r = load(residues[i] + v * lanes);
      const vec quotient = add_high52(vec{}, r, splat(next.quotient));
      const vec rest =
          add_low52(add_low52(vec{}, r, splat(next.multiplier)), quotient, 0 - q) & low_mask(52);
      const vec value = rest - q < rest ? rest - q : rest;
      store(y[i] + v * lanes, value);
      estimate[v] = add_high52(estimate[v], value << splat(next.shift), splat(next.reciprocal));
      largest = largest < r ? r : largest;
    }
    outside |= ~less(largest, q);
  }
  INTCODES_UNROLL(4)
  for (std::size_t v = 0; v < vectors; ++v) {
    store(y[terms.size()] + v * lanes, estimate[v] >> 2 * share_bits);
    store(estimates + v * lanes, estimate[v]);
  }
  return sum_lanes(outside) == 0 ? 1 : 0;
}

#endif

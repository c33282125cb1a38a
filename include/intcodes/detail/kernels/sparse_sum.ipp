// The sums of a sparse_table for a full tile, one column a lane.
//
// The result is written in halves of 32 bits, from the lowest up. A term of half t is a word times
// a factor of 32 bits. That is two products of 64 bits, for the low and the high half of the word.
// They reach the halves t to t + 2.
//
// Overflow: the products are summed whole, which wraps, and their high halves apart, which does
// not. The sum of their low halves follows from those. With fewer than 2^28 terms, all these sums
// of halves and the carries stay far within a signed limb.

struct sparse_sums {
  vec wrapped[2] = {};
  vec high[2] = {};

  template <bool Negative>
  INTCODES_ALWAYS_INLINE void add(vec word, vec factor) {
    INTCODES_UNROLL(2)
    for (std::size_t h = 0; h < 2; ++h) {
      const vec product = mul32(h == 0 ? word : word >> 32, factor);
      wrapped[h] = Negative ? wrapped[h] - product : wrapped[h] + product;
      high[h] = Negative ? high[h] - (product >> 32) : high[h] + (product >> 32);
    }
  }

  /// Returns the half, with `constant` added, and leaves what it carries for the next two.
  INTCODES_ALWAYS_INLINE vec pop(limb constant) {
    const vec sum = wrapped[0] - (high[0] << 32) + constant;
    wrapped[0] = wrapped[1] - (high[1] << 32) + high[0] + shift_signed(sum, 32);
    wrapped[1] = high[1];
    high[0] = high[1] = vec{};
    return sum & low_mask(32);
  }
};

inline void sum_sparse_tile(std::span<const sparse_half> halves, const sparse_term* terms,
                            const_rows words, rows out) {
  constexpr std::size_t together = lanes == 8 ? 4 : 2;  // as many as the registers hold
  for (std::size_t c = 0; c < tile_width; c += together * lanes) {
    sparse_sums sums[together];
    vec low[together] = {};
    const sparse_term* term = terms;
    for (std::size_t t = 0; t < halves.size(); ++t) {
      for (; term != terms + halves[t].first_negative; ++term) {
        INTCODES_UNROLL(4)
        for (std::size_t v = 0; v < together; ++v)
          sums[v].add<false>(load(words[term->row] + c + v * lanes), splat(term->factor));
      }
      for (; term != terms + halves[t].end; ++term) {
        INTCODES_UNROLL(4)
        for (std::size_t v = 0; v < together; ++v)
          sums[v].add<true>(load(words[term->row] + c + v * lanes), splat(term->factor));
      }
      INTCODES_UNROLL(4)
      for (std::size_t v = 0; v < together; ++v) {
        const vec half = sums[v].pop(halves[t].constant);
        if (t % 2 != 0) store(out[t / 2] + c + v * lanes, low[v] | half << 32);
        low[v] = half;
      }
    }
  }
}

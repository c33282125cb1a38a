// One new residue for a full tile, from the y_i and t of a lift. The twin is a lift and a
// reduction.
//
// Overflow: it is a digit_sum of three terms for each of at most 21 words.

inline void extend_row(const_rows y, std::size_t count, const limb* constants, limb* out) {
  for (std::size_t c = 0; c < tile_width; c += 2 * lanes) {
    digit_sum<true> sums[2] = {};
    const limb* weights = constants + 2;
    for (std::size_t i = 0; i < count; ++i, weights += digits_per_word) {
#pragma GCC unroll 2
      for (std::size_t v = 0; v < 2; ++v) {
        sums[v].add_word(load(y[i] + c + v * lanes), splat(weights[0]), splat(weights[1]),
                         splat(weights[2]));
      }
    }
#pragma GCC unroll 2
    for (std::size_t v = 0; v < 2; ++v)
      store(out + c + v * lanes, sums[v].reduce(splat(constants[0]), splat(constants[1])));
  }
}

// The first half of a lift, for a full tile: y_i = r_i w_i mod q_i, and the estimate of the sum of
// y_i / q_i. The twins are cofactor_table::lift and cofactor_term::share.
//
// Overflow: y_i is a digit_sum of three terms. A share is at most 2^24 * 2^25, and there are at
// most 128 of them.

template <bool Wide>
void scale_row(const cofactor_term& term, const limb* residues, limb* y) {
  for (std::size_t c = 0; c < tile_width; c += lanes) {
    digit_sum<Wide> sum;
    sum.add_word(load(residues + c), splat(term.weights[0]), splat(term.weights[1]),
                 splat(term.weights[2]));
    store(y + c, sum.reduce(splat(term.times.modulus()), splat(term.inverse)));
  }
}

/// Fills a row of y for each term and, below those, the row of estimates. Sets outside[c] to a
/// nonzero value if a residue of column c is not below its modulus.
inline void scale_tile(std::span<const cofactor_term> terms, const_rows residues, rows y,
                       limb* outside) {
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const limb q = terms[i].times.modulus();
    if (q % 2 == 0) {
      for (std::size_t c = 0; c < tile_width; ++c) y[i][c] = terms[i].times(residues[i][c]);
    } else if (q >> 32 != 0) {
      scale_row<true>(terms[i], residues[i], y[i]);
    } else {
      scale_row<false>(terms[i], residues[i], y[i]);
    }
  }
  for (std::size_t c = 0; c < tile_width; c += lanes) {
    vec estimate{};
    vec largest{};
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const vec top = load(y[i] + c) << terms[i].shift >> (limb_bits - cofactor_term::top_bits);
      estimate += mul32(top + 1, splat(terms[i].reciprocal));
      const vec residue = load(residues[i] + c);
      largest = residue >= splat(terms[i].times.modulus()) ? residue : largest;
    }
    store(y[terms.size()] + c, estimate);
    store(outside + c, largest);
  }
}

// Sums of inputs times weights modulo odd words, for a full tile, on IFMA. residue_table.hpp lays
// out the weights. Without IFMA, digit_sum does this job.
//
// Each sum V is reduced by two of Montgomery's steps. A step takes m = V / q mod 2^52, and replaces
// V by (V - m q) / 2^52, which is whole. The weights carry the power of two that this divides out.
//
// Overflow:
// 1. A sum of at most 640 terms, each an input below 2^51 times a weight below q, is below
//    1.25 * 2^60 q.
// 2. The first step, with q added, leaves a positive number below 2^10 q.
// 3. The second leaves one in (-q, q), and q is added if that is negative.

#if INTCODES_LANES != 4

/// V / 2^104 mod q, for q < 2^51.
inline vec reduce_narrow(split_sum sum, vec q, vec inverse) {
  const vec once = sum.high + shift_signed(sum.low, 52) + q -
                   add_high52(vec{}, add_low52(vec{}, sum.low, inverse), q);
  const vec twice = (once >> 52) - add_high52(vec{}, add_low52(vec{}, once, inverse), q);
  return twice + (q & shift_signed(twice, 63));
}

/// (lower + upper * 2^51) / 2^103 mod q, for any odd q. The number is doubled, so that its parts
/// fall on the digits `first`, `second` and `third` of base 2^52. m and n are the multiples of the
/// two steps.
inline vec reduce_wide(split_sum lower, split_sum upper, vec q, vec inverse) {
  const vec q_high = q >> 52;
  const vec first = lower.low << 1;
  const vec m = add_low52(vec{}, first, inverse);
  const vec second = (lower.high << 1) + upper.low + shift_signed(first, 52) + (q & low_mask(52)) -
                     add_low52(add_high52(vec{}, m, q), m, q_high);
  const vec third = upper.high + shift_signed(second, 52) + q_high - add_high52(vec{}, m, q_high);
  const vec n = add_low52(vec{}, second, inverse);
  const vec multiple =
      add_low52(add_high52(vec{}, n, q), n, q_high) + (add_high52(vec{}, n, q_high) << 52);
  return third - multiple + (q & less(third, multiple));
}

/// Serves paired_vectors * lanes columns. With `Wide`, each modulus has two neighbouring sums.
template <bool Split, bool Wide>
void sum_paired_residues(const residue_lines& table, const_rows words, std::size_t count,
                         rows out) {
  const paired_inputs<Split> inputs(words, count);
  const std::size_t size = table.moduli.size() / 2;
  for (std::size_t block = 0, i = 0; i < size; ++block) {
    split_sum sums[block_sums][paired_vectors];
    inputs.sum_block(table.lines, block, sums);
    INTCODES_UNROLL(4)
    for (std::size_t k = 0; k < block_sums; ++k) {
      if (i == size || (Wide && k % 2 != 0)) continue;
      const vec q = splat(table.moduli[2 * i]);
      const vec inverse = splat(table.moduli[2 * i + 1]);
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < paired_vectors; ++v) {
        store(out[i] + v * lanes, Wide ? reduce_wide(sums[k][v], sums[k | 1][v], q, inverse)
                                       : reduce_narrow(sums[k][v], q, inverse));
      }
      ++i;
    }
  }
}

/// The inputs are the `count` rows of `words`, taken as paired_inputs<Split> says.
template <bool Split>
void reduce_paired_words(const residue_lines& table, const_rows words, std::size_t count,
                         rows out) {
  for (std::size_t c = 0; c < tile_width; c += paired_vectors * lanes)
    (table.wide ? sum_paired_residues<Split, true>
                : sum_paired_residues<Split, false>)(table, {words.data + c, words.stride}, count,
                                                     {out.data + c, out.stride});
}

/// The inputs are the low `count` digits, in base 2^51, of numbers of `height` limbs. Needs an even
/// count.
inline void reduce_paired_digits(const residue_lines& table, const_rows x, std::size_t height,
                                 std::size_t count, rows out) {
  assert(count % 2 == 0);
  constexpr std::size_t width = paired_vectors * lanes;
  buffer<16 * width> digits(count * width);
  for (std::size_t c = 0; c < tile_width; c += width) {
    for (std::size_t j = 0; j < count; ++j) {
      const std::size_t row = j * paired_bits / limb_bits;
      const std::size_t shift = j * paired_bits % limb_bits;
      INTCODES_UNROLL(2)
      for (std::size_t v = 0; v < width; v += lanes) {
        vec digit = row < height ? load(x[row] + c + v) >> shift : vec{};
        if (shift + paired_bits > limb_bits && row + 1 < height)
          digit |= load(x[row + 1] + c + v) << (limb_bits - shift);
        store(&digits[j * width + v], digit & low_mask(paired_bits));
      }
    }
    (table.wide ? sum_paired_residues<false, true>
                : sum_paired_residues<false, false>)(table, {digits.data(), width}, count,
                                                     {out.data + c, out.stride});
  }
}

#endif

// The loops of bit_fields.hpp, on rows of a full tile.

/// out = the bits of `mask` in (high, low) >> shift.
inline void shift_out_bits(const limb* low, const limb* high, unsigned shift, limb mask,
                           limb* out) {
  INTCODES_UNROLL(4)
  for (std::size_t c = 0; c < tile_width; c += lanes)
    store(out + c,
          (load(low + c) >> shift | load(high + c) << 1 << (limb_bits - 1 - shift)) & mask);
}

/// (high, low) |= words << shift. `high` may be null.
inline void shift_in_bits(limb* low, limb* high, unsigned shift, const limb* words) {
  INTCODES_UNROLL(4)
  for (std::size_t c = 0; c < tile_width; c += lanes) {
    const vec word = load(words + c);
    store(low + c, load(low + c) | word << shift);
    if (high != nullptr) store(high + c, load(high + c) | word >> 1 >> (limb_bits - 1 - shift));
  }
}

// Reading and writing the same run of bits in all the numbers of a full tile: 32 numbers of
// `height` limbs, one a column (tile.hpp).
#pragma once

#include <array>

#include <intcodes/detail/kernels/dispatch.hpp>
#include <intcodes/detail/limbs/tile.hpp>

#define INTCODES_KERNEL "bit_fields.ipp"
#define INTCODES_KERNEL_IS_PORTABLE
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// out[c] = the `bits` bits, or 64 if that is fewer, that start at `offset` in column c.
inline void extract_bits(const_rows x, std::size_t height, std::size_t offset, std::size_t bits,
                         limb* out) {
  static constexpr std::array<limb, tile_width> zeros{};
  const std::size_t row = offset / limb_bits;
  const limb* low = row < height ? x[row] : zeros.data();
  const limb* high = row + 1 < height ? x[row + 1] : zeros.data();
  INTCODES_ON_LANES(true, shift_out_bits(low, high, offset % limb_bits, low_mask(bits), out));
}

/// ORs words[c] << offset into column c. Bits beyond `height` limbs are dropped.
inline void deposit_bits(rows x, std::size_t height, std::size_t offset, const limb* words) {
  const std::size_t row = offset / limb_bits;
  if (row >= height) return;
  limb* high = row + 1 < height ? x[row + 1] : nullptr;
  INTCODES_ON_LANES(true, shift_in_bits(x[row], high, offset % limb_bits, words));
}

}  // namespace intcodes::detail

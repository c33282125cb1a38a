// Signed numbers as the rows of a row_table, whose sums are taken modulo a power of two.
#pragma once

#include <intcodes/detail/kernels/sparse_table.hpp>
#include <intcodes/detail/numbers/bigint.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Stores `value` as row i of a table of `height` limbs, in two's complement.
inline void set_row(row_table& table, std::size_t i, std::size_t height, const bigint& value) {
  const std::size_t bits = height * limb_bits;
  const natural low = value.abs().slice(0, bits);
  copy_padded(value.negative() ? natural::power_of_two(bits) - low : low, {table.all()[i], height});
}

/// Stores the coefficients for the `count` limbs of a long input, from row `first` on, so that the
/// sum holds `factor` times that input.
inline void set_factor(row_table& table, std::size_t first, std::size_t count, std::size_t height,
                       const bigint& factor) {
  for (std::size_t k = 0; k < count; ++k)
    set_row(table, first + k, height, {factor.abs() << k * limb_bits, factor.negative()});
}

INTCODES_END_COLD
}  // namespace intcodes::detail

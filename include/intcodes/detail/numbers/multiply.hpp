// Multiplication of long numbers: the choice between schoolbook, Karatsuba and transforms.
#pragma once

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/limbs/limbs.hpp>

namespace intcodes::detail {

/// Where each method starts, in limbs of the shorter factor.
inline constexpr std::size_t vector_product_limbs = 12;
inline constexpr std::size_t portable_karatsuba_limbs = 40;
inline constexpr std::size_t vector_karatsuba_limbs = 160;
inline constexpr std::size_t ntt_limbs = 400;

/// out = a * b, in a.size() + b.size() limbs that overlap neither factor.
/// O(n log n) with vector kernels, O(n^1.59) without.
INTCODES_ENTRY void multiply(limb* out, limbs a, limbs b);

}  // namespace intcodes::detail

#if INTCODES_WITH_ENGINE
#include <intcodes/detail/numbers/multiply.ipp>
#endif

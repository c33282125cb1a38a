// Multiplication of long numbers, as arrays of limbs.
//
// The method goes by the length of the shorter factor: the schoolbook method on single limbs, then
// on vectors, then Karatsuba's method or number-theoretic transforms (kernels/ntt.hpp). See Brent
// and Zimmermann, "Modern Computer Arithmetic", arXiv:1004.4710, sections 1.3 and 2.3. Elsewhere
// M(n) stands for the cost of a product of n limbs.
//
// Without vectors, products of middling length go to GMP if it is on loan (lent_arithmetic.hpp).
#pragma once

#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/kernels/ntt_factor.hpp>
#include <intcodes/detail/limbs/limbs.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>

namespace intcodes::detail {

// Where each method starts, in limbs of the shorter factor.

/// Below this, cutting the limbs into pieces for the vectors costs more than they save.
inline constexpr std::size_t vector_product_limbs = 12;
/// Below this, Karatsuba's additions cost more than the quarter of the products that they save.
inline constexpr std::size_t portable_karatsuba_limbs = 40;
/// The most that the vector schoolbook method takes. Transforms overtake it sooner, so on vectors
/// Karatsuba's method serves only products that are too long for a transform.
inline constexpr std::size_t vector_karatsuba_limbs = 160;
/// Transforms have a large fixed cost, which they repay sooner on vectors than without.
inline constexpr std::size_t ntt_limbs = 120;
inline constexpr std::size_t portable_ntt_limbs = 300;
/// They overtake the products that GMP lends later still.
inline constexpr std::size_t lent_ntt_limbs = 900;

/// out = a * b, in a.size() + b.size() limbs that overlap neither factor. O(n log n).
INTCODES_ENTRY void multiply(limb* out, limbs a, limbs b);

/// out = a * b + c * d. Needs room in `out` for either product, and for the sum.
INTCODES_ENTRY void multiply_and_add(std::span<limb> out, limbs a, limbs b, limbs c, limbs d);

/// Whether sums of two products that have `size` limbs, and no factor below `shorter` limbs, are
/// fastest by transforms once one factor of each product is stored. The next two need that.
INTCODES_ENTRY bool stored_transforms_pay(std::size_t shorter, std::size_t size);

/// The transform of x, for calls of multiply_by_transform with `size` limbs of output.
INTCODES_ENTRY stored_transform transform_for(limbs x, std::size_t size);

/// out = factors[0] * factors[1], and perhaps + factors[2] * factors[3], which must fit.
INTCODES_ENTRY void multiply_by_transform(std::span<limb> out, std::span<const ntt_factor> factors);

/// The limbs of a * b from number `first` on, perhaps too low by one. The product must fit `size`
/// limbs, unless that is a power of two: then part of what lies above is added at the bottom.
INTCODES_ENTRY void multiply_window(std::span<limb> out, std::size_t first, std::size_t size,
                                    ntt_factor a, ntt_factor b);

/// out = x - a * b, which must be at least 0 and fit. This is how a remainder is found from a
/// quotient: the shorter `out` is, the less of the product has to be computed.
INTCODES_ENTRY void subtract_product(std::span<limb> out, limbs x, limbs a, limbs b);

/// The sum of a[i] * b[i] for i below `count`, modulo q. The entries may be any words.
INTCODES_ENTRY limb dot_product(const word_modulus& q, const limb* a, const limb* b,
                                std::size_t count);

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/numbers/multiply.ipp>
#endif

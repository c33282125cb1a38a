// Long products by number-theoretic transforms: Fourier transforms modulo a prime. See Brent and
// Zimmermann, "Modern Computer Arithmetic", arXiv:1004.4710, section 2.3.
//
// 1. A number is a polynomial in x = 2^64, with its limbs as coefficients. A product modulo x^n - 1
//    is then the product of the numbers modulo 2^(64 n) - 1.
// 2. That product is computed modulo each of three primes of 49 bits (ntt.ipp). Primes of that size
//    suit the vector instructions for doubles.
// 3. The three residues determine each coefficient, which is smaller than the product of the
//    primes.
// 4. The coefficients are added up, with carries.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cassert>

#include <intcodes/detail/kernels/dispatch.hpp>
#include <intcodes/detail/kernels/ntt_factor.hpp>
#include <intcodes/detail/limbs/double_limb.hpp>
#include <intcodes/detail/limbs/tile.hpp>

namespace intcodes::detail {

/// A prime p = 1 (mod 2^24), with its roots of unity.
struct ntt_prime {
  /// Roots of order 2^(levels + 1) serve the longest transform, of ntt_max_limbs.
  static constexpr std::size_t levels = 18;

  /// `generator` is a primitive root modulo the prime.
  constexpr ntt_prime(limb prime, limb generator)
      : p(prime), reciprocal(1 / static_cast<double>(prime)), word_base((0 - prime) % prime) {
    limb root = power(generator, (p - 1) >> (levels + 1));
    limb inverse = power(root, p - 2);
    for (std::size_t k = levels; k-- != 0;
         root = mul(root, root), inverse = mul(inverse, inverse)) {
      steps[k] = root;
      inverse_steps[k] = inverse;
    }
  }

  [[nodiscard]] constexpr limb mul(limb a, limb b) const {
    return a * b - div_wide(mul_wide(a, b), p) * p;
  }

  [[nodiscard]] constexpr limb power(limb base, limb exponent) const {
    limb result = 1;
    for (base %= p; exponent != 0; exponent >>= 1, base = mul(base, base)) {
      if ((exponent & 1) != 0) result = mul(result, base);
    }
    return result;
  }

  limb p;
  double reciprocal;
  limb word_base;                    // 2^64 mod p
  std::array<limb, levels> steps{};  // steps[k] has order 2^(k + 2)
  std::array<limb, levels> inverse_steps{};
};

// Their product exceeds 2^146, and a coefficient is at most 2^18 products of limbs.
inline constexpr ntt_prime first_ntt_prime{0x1FFFFFB000001, 5};
inline constexpr ntt_prime second_ntt_prime{0x1FFFFE6000001, 5};
inline constexpr ntt_prime third_ntt_prime{0x1FFFFD8000001, 3};
inline constexpr std::array ntt_primes{first_ntt_prime, second_ntt_prime, third_ntt_prime};
/// The inverses of the first prime modulo the second and the third, and of the second modulo the
/// third.
inline constexpr std::array<limb, 3> ntt_inverses{
    ntt_primes[1].power(ntt_primes[0].p, ntt_primes[1].p - 2),
    ntt_primes[2].power(ntt_primes[0].p, ntt_primes[2].p - 2),
    ntt_primes[2].power(ntt_primes[1].p, ntt_primes[2].p - 2)};
/// The factors of one sum have at most this many limbs together, for the bound above to hold.
inline constexpr std::size_t ntt_max_limbs = std::size_t{1} << 19;
/// A quarter of a transform must hold a group (ntt.ipp): as many vectors as there are lanes. This
/// is the least for AVX-512. Shorter transforms take AVX2.
inline constexpr std::size_t ntt_wide_limbs = 4 * max_lanes * max_lanes;
inline constexpr std::size_t ntt_min_limbs = ntt_wide_limbs / 2;
/// The roots of the first group are copied from those of the blocks, so a table must have them.
inline constexpr std::size_t ntt_min_table = max_lanes * max_lanes * max_lanes;
/// The roots of transforms up to this length are kept, in at most 1.5 MiB. Longer transforms
/// compute their own.
inline constexpr std::size_t ntt_kept_table = std::size_t{1} << 15;
/// Blocks of up to this many values, 8 KiB, are finished level by level in the first-level cache.
inline constexpr std::size_t ntt_cached_size = 1024;

inline bool is_stored(const ntt_factor& factor, const ntt_shape& shape) {
  return factor.stored != nullptr && factor.stored->shape == shape;
}

}  // namespace intcodes::detail

#define INTCODES_KERNEL "ntt_field.ipp"
#define INTCODES_KERNEL_IS_PORTABLE
#define INTCODES_KERNEL_HAS_NEON
#include <intcodes/detail/kernels/each_target.ipp>

#define INTCODES_KERNEL "ntt_roots.ipp"
#define INTCODES_KERNEL_IS_PORTABLE
#define INTCODES_KERNEL_HAS_NEON
#include <intcodes/detail/kernels/each_target.ipp>

#define INTCODES_KERNEL "ntt.ipp"
#define INTCODES_KERNEL_IS_PORTABLE
#define INTCODES_KERNEL_HAS_NEON
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// The lanes of the transforms in the portable set: those of NEON, where there is that.
inline constexpr std::size_t baseline_ntt_lanes = INTCODES_HAS_NEON != 0 ? 2 : 1;

/// The shape of a transform of length n for a result of `used` limbs, with the kernels in use.
inline ntt_shape shape_of_transform(std::size_t n, std::size_t used) {
  assert(std::has_single_bit(n) && n >= ntt_min_limbs && used <= n);
  const bool wide = kernels_in_use() >= kernel_set::avx512 && n >= ntt_wide_limbs;
  return {n, used <= n / 4 * 3 ? 3U : 4U,
          !vectors_active() ? baseline_ntt_lanes
          : wide            ? max_lanes
                            : min_lanes};
}

/// Calls the kernel that the shape names, even if another thread has since chosen other kernels.
inline void convolve(std::span<const ntt_factor> factors, const ntt_shape& shape, rows room,
                     std::size_t first, std::size_t last) {
#if INTCODES_HAS_VECTORS
  if (shape.lanes == avx512::lanes) return avx512::convolve(factors, shape, room, first, last);
  if (shape.lanes == avx2::lanes) return avx2::convolve(factors, shape, room, first, last);
#elif INTCODES_HAS_NEON
  if (shape.lanes == neon::lanes) return neon::convolve(factors, shape, room, first, last);
#endif
  portable::convolve(factors, shape, room, first, last);
}

/// The transform of x, for calls of multiply_cyclic with this n and `used` limbs of output.
inline stored_transform transform_cyclic(limbs x, std::size_t n, std::size_t used) {
  const ntt_shape shape = shape_of_transform(n, used);
  stored_transform made{shape, aligned_limbs(ntt_primes.size() * shape.values())};
  convolve(std::array{ntt_factor{x}}, shape, {made.values.data(), shape.values()}, 0, 0);
  return made;
}

/// Steps 2 to 4 for the out.size() coefficients from number `first` on. Returns the last carry.
inline double_limb add_coefficients(std::span<limb> out, std::size_t first,
                                    std::span<const ntt_factor> factors, const ntt_shape& shape) {
  assert(factors.size() == 2 || factors.size() == max_ntt_factors);
  std::size_t fresh = 0;
  for (const ntt_factor& factor : factors) fresh += is_stored(factor, shape) ? 0U : 1U;
  const std::size_t stride =
      shape.length + 5 * max_lanes;  // keeps the rows in different cache sets
  buffer<1> storage((2 + std::max<std::size_t>(fresh, 1)) * stride);
  detail::convolve(factors, shape, {storage.data(), stride}, first, first + out.size());
  const rows work{storage.data() + first, stride};
  constexpr limb_pair two_primes = mul_wide(ntt_primes[0].p, ntt_primes[1].p);
  // Coefficient i is work[0][i] + p0 work[1][i] + p0 p1 work[2][i]. Those three digits have 49
  // bits, so each of the sums below fits two limbs.
  double_limb carry{};
  INTCODES_UNROLL(2)
  for (std::size_t i = 0; i < out.size(); ++i) {
    const double_limb low = carry + join_limbs(work[0][i], 0) +
                            full_product(work[1][i], ntt_primes[0].p) +
                            full_product(work[2][i], two_primes.low);
    out[i] = static_cast<limb>(low);
    carry = join_limbs(high_limb(low), 0) + full_product(work[2][i], two_primes.high);
  }
  return carry;
}

/// out = factors[0] * factors[1], and perhaps + factors[2] * factors[3], modulo 2^(64 n) - 1.
/// O(n log n).
///
/// Needs n to be a power of two from ntt_min_limbs up, no factor longer than n, and at most
/// ntt_max_limbs in all the factors. `out` has n limbs, or fewer if the sum fits them.
inline void multiply_cyclic(std::span<limb> out, std::span<const ntt_factor> factors,
                            std::size_t n) {
  const double_limb carry = add_coefficients(out, 0, factors, shape_of_transform(n, out.size()));
  // What is carried out of the top wraps round to the bottom.
  std::array<limb, 2> rest{static_cast<limb>(carry), high_limb(carry)};
  while (add_to(out, rest) != 0) rest = {1, 0};
}

}  // namespace intcodes::detail

// Products modulo 2^(64 n) - 1, by transforms modulo three 49-bit primes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include <intcodes/detail/kernels/dispatch.hpp>
#include <intcodes/detail/limbs/double_limb.hpp>
#include <intcodes/detail/limbs/tile.hpp>

namespace intcodes::detail {

/// A prime p = 1 (mod 2^24), with its roots of unity.
struct ntt_prime {
  static constexpr std::size_t levels = 18;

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
/// Of the first modulo the second and the third, and of the second modulo the third.
inline constexpr std::array<limb, 3> ntt_inverses{
    ntt_primes[1].power(ntt_primes[0].p, ntt_primes[1].p - 2),
    ntt_primes[2].power(ntt_primes[0].p, ntt_primes[2].p - 2),
    ntt_primes[2].power(ntt_primes[1].p, ntt_primes[2].p - 2)};
inline constexpr std::size_t ntt_max_limbs = std::size_t{1} << 19;
inline constexpr std::size_t ntt_cached_size = 1024;

}  // namespace intcodes::detail

#define INTCODES_KERNEL "ntt_field.ipp"
#define INTCODES_KERNEL_IS_PORTABLE
#include <intcodes/detail/kernels/each_target.ipp>

#define INTCODES_KERNEL "ntt.ipp"
#define INTCODES_KERNEL_IS_PORTABLE
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// The sum of the products of the factors, two by two, modulo 2^(64 n) - 1. n is a power of two
/// from 128 up, no factor is longer, and all together have at most ntt_max_limbs. `out` has n
/// limbs, or fewer if the sum fits them. O(n log n).
inline void multiply_cyclic(std::span<limb> out, std::span<const limbs> factors, std::size_t n) {
  const std::size_t stride = n + 5 * max_lanes;  // keeps the rows in different cache sets
  buffer<1> storage((3 + factors.size()) * stride);
  const rows work{storage.data(), stride};
  INTCODES_ON_LANES(true, convolve(factors, work, n, out.size()));
  constexpr limb_pair two_primes = mul_wide(ntt_primes[0].p, ntt_primes[1].p);
  // The digits have 49 bits, so each of these sums fits two limbs.
  double_limb carry{};
  INTCODES_UNROLL(2)
  for (std::size_t i = 0; i < out.size(); ++i) {
    const double_limb low = carry + join_limbs(work[0][i], 0) +
                            full_product(work[1][i], ntt_primes[0].p) +
                            full_product(work[2][i], two_primes.low);
    out[i] = static_cast<limb>(low);
    carry = join_limbs(high_limb(low), 0) + full_product(work[2][i], two_primes.high);
  }
  std::array<limb, 2> rest{static_cast<limb>(carry), high_limb(carry)};
  while (add_to(out, rest) != 0) rest = {1, 0};
}

}  // namespace intcodes::detail

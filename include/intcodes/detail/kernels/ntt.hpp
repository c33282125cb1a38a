// Products modulo 2^(64 n) - 1, by transforms modulo three 30-bit primes.
#pragma once

#include <algorithm>
#include <array>

#include <intcodes/detail/kernels/dispatch.hpp>
#include <intcodes/detail/limbs/tile.hpp>

namespace intcodes::detail {

/// A prime p = 1 (mod 2^23), with its roots of unity in Montgomery form (times 2^32).
struct ntt_prime {
  static constexpr std::size_t levels = 22;

  constexpr ntt_prime(limb prime, limb generator) : p(prime), one((limb{1} << 32) % prime) {
    limb root = power(generator, (p - 1) >> (levels + 1));
    limb inverse = power(root, p - 2);
    for (std::size_t k = levels; k-- != 0;
         root = root * root % p, inverse = inverse * inverse % p) {
      steps[k] = root * one % p;
      inverse_steps[k] = inverse * one % p;
    }
  }

  [[nodiscard]] constexpr limb power(limb base, limb exponent) const {
    limb result = 1;
    for (base %= p; exponent != 0; exponent >>= 1, base = base * base % p) {
      if ((exponent & 1) != 0) result = result * base % p;
    }
    return result;
  }

  [[nodiscard]] constexpr limb montgomery_inverse(limb x) const {
    return power(x, p - 2) * one % p;
  }

  /// The multiplier that undoes the factor blocks / 2^32 which a convolution leaves.
  [[nodiscard]] constexpr limb unscale(std::size_t blocks) const {
    return (p - (p - 1) / blocks) * one % p * one % p;
  }

  limb p;
  limb one;
  std::array<limb, levels> steps{};  // steps[k] has order 2^(k + 2)
  std::array<limb, levels> inverse_steps{};
};

// Their product exceeds 2^89, and a coefficient is at most 2^24 products of 32-bit halves.
inline constexpr std::array<ntt_prime, 3> ntt_primes{
    {{998244353, 3}, {897581057, 3}, {880803841, 26}}};
inline constexpr std::size_t ntt_max_limbs = std::size_t{1} << 23;
inline constexpr std::size_t ntt_cached_size = 1024;

}  // namespace intcodes::detail

#define INTCODES_KERNEL "ntt.ipp"
#include <intcodes/detail/kernels/each_target.ipp>

namespace intcodes::detail {

/// out = a * b modulo 2^(64 n) - 1, where n = out.size() is a power of two from 64 to
/// ntt_max_limbs, and neither factor is longer. A product that fits is exact. Needs
/// vectors_active(). O(n log n).
inline void multiply_cyclic(std::span<limb> out, [[maybe_unused]] limbs a,
                            [[maybe_unused]] limbs b) {
  const std::size_t size = 2 * out.size();
  const std::size_t stride = size + 5 * max_lanes;  // keeps the rows in different cache sets
  buffer<1> storage(5 * stride + max_lanes);
  const rows work{storage.data() + limbs_to_cache_line(storage.data()), stride};
  std::fill_n(work[4], 2 * max_lanes, 0);  // the first roots are read a whole vector at a time
  std::fill_n(work[4] + size / 2, 2 * max_lanes, 0);
  INTCODES_ON_VECTORS(convolve(a, b, work, size));
  limb carry = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    const limb low = work[0][2 * i] + carry;
    const limb high = work[0][2 * i + 1] + work[1][2 * i] + (low >> 32);
    out[i] = (low & low_mask(32)) | high << 32;
    carry = work[1][2 * i + 1] + (high >> 32);
  }
  while (carry != 0) carry = add_to(out, {&carry, 1});
}

}  // namespace intcodes::detail

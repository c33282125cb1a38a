// The primes of the verbs `primes` and `run`. Job scripts rely on this list: it must never change.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include <intcodes/arith/word_modulus.hpp>

namespace examples {

/// The test of Miller and Rabin. No composite number below 2^64 passes it to the first 12 primes.
inline bool is_prime(std::uint64_t n) {
  constexpr std::array<std::uint64_t, 12> bases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  if (n < 2) return false;
  for (const std::uint64_t base : bases) {
    if (n % base == 0) return n == base;
  }
  const intcodes::word_modulus modulo(n);
  const int twos = std::countr_zero(n - 1);
  for (std::uint64_t base : bases) {
    std::uint64_t x = 1;
    for (std::uint64_t exponent = (n - 1) >> twos; exponent != 0; exponent >>= 1) {
      if (exponent % 2 == 1) x = modulo.multiply(x, base);
      base = modulo.multiply(base, base);
    }
    if (x == 1) continue;
    for (int k = 1; k < twos && x != n - 1; ++k) x = modulo.multiply(x, x);
    if (x != n - 1) return false;
  }
  return true;
}

/// Every odd prime of exactly so many bits, once. The order is scattered, since a result such as a
/// binomial coefficient can be a multiple of many neighbouring primes, and would then look like 0.
class prime_list {
 public:
  /// Needs 2 <= bits <= 64.
  explicit prime_list(std::size_t bits) : free_bits_(bits - 2) {}

  /// 0 if none is left.
  std::uint64_t next() {
    const std::uint64_t count = std::uint64_t{1} << free_bits_;
    while (tried_ < count) {
      // The first and the last bit are 1. Each step permutes the values of the bits between.
      std::uint64_t x = tried_++;
      for (int round = 0; round < 3; ++round) {
        x = (x + 1) * 0x9E3779B97F4A7C15 & (count - 1);
        x ^= x >> (free_bits_ / 2 + 1);
      }
      if (const std::uint64_t n = 2 * (count + x) + 1; is_prime(n)) return n;
    }
    return 0;
  }

 private:
  std::size_t free_bits_;
  std::uint64_t tried_ = 0;
};

}  // namespace examples

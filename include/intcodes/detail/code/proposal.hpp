// What the designer asks of each family, and what it gets back.
#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes::detail {

/// A code that could be built, and an estimate of its payload in bits that is not too low.
struct proposal {
  double payload = 0;
  std::function<std::optional<code_handle>()> build{};

  void consider(proposal other) {
    if (other.payload > payload + tie_bits) *this = std::move(other);
  }

  /// Payloads this close count as equal.
  static constexpr double tie_bits = 1.0 / 1024;
};

/// A locality, a distance and a symbol size, with the primes that all families draw on.
struct design_goal {
  std::size_t r;
  std::size_t d;
  std::size_t bits;
  std::vector<limb> primes{};   // below 2^bits, the largest first
  std::vector<double> logs{0};  // of the products of the first ones

  /// Finds n primes, or as many as there are.
  void reach(std::size_t n) {
    while (primes.size() < n && (primes.empty() || primes.back() > 2)) {
      const limb top = low_mask(bits);
      primes.push_back(!primes.empty() ? prime_below(primes.back())
                       : is_prime(top) ? top
                                       : prime_below(top));
      logs.push_back(logs.back() + std::log2(static_cast<double>(primes.back())));
    }
  }

  [[nodiscard]] alphabet ascending_primes(std::size_t first, std::size_t last) const {
    alphabet moduli;
    for (std::size_t i = last; i-- > first;) moduli.push_back({&primes[i], 1});
    return moduli;
  }
};

}  // namespace intcodes::detail

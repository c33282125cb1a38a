// What the designer asks of each family, and what it gets back.
#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes::detail {

/// A code that could be built, of the length asked for or shorter.
struct proposal {
  double payload = 0;  // in bits; the code has no more
  std::function<std::optional<code_handle>()> build{};

  /// Keeps the better of two whose payloads are exact.
  void consider(proposal other) {
    if (other.payload > payload + tie_bits) *this = std::move(other);
  }

  /// Payloads this close count as equal.
  static constexpr double tie_bits = 1e-9;
};

/// A family proposes everything that it would for a shorter length, a smaller locality or a greater
/// distance, or something as good. So the designer never loses to itself.
using proposals = std::vector<proposal>;

/// A locality, a distance and a symbol size, with the primes that all families draw on.
struct design_goal {
  std::size_t r;
  std::size_t d;
  std::size_t bits;
  std::vector<limb> primes{};   // below 2^bits, the largest first
  std::vector<double> logs{0};  // of the products of the first ones
  std::map<std::vector<std::size_t>, std::optional<code_handle>> built{};

  /// Builds the code that `key` names once, however many lengths are tried.
  template <std::invocable Build>
  std::optional<code_handle> once(const std::vector<std::size_t>& key, const Build& build) {
    const auto known = built.find(key);
    return known != built.end() ? known->second : built[key] = build();
  }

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

// Moduli for a given message bound and a given amount of damage.
#pragma once

#include <algorithm>
#include <utility>

#include <vector>

#include <intcodes/detail/limbs/primes.hpp>
#include <intcodes/core/convert.hpp>

namespace intcodes {

/// How many wrong and how many missing symbols must be survived, together.
struct damage {
  std::size_t errors = 0;
  std::size_t erasures = 0;
};

namespace detail {

/// The primes of exactly `bits` bits, from the top down.
class prime_source {
 public:
  explicit prime_source(std::size_t bits) : bits_(bits), above_(low_mask(bits)) {}

  /// The next one, or 0 once they have run out.
  limb next() {
    above_ = std::exchange(first_, false) && is_prime(above_) ? above_ : prime_below(above_);
    return bit_length(above_) == bits_ ? above_ : 0;
  }

 private:
  std::size_t bits_;
  limb above_;
  bool first_ = true;
};

inline constexpr std::size_t max_chosen_moduli = std::size_t{1} << 22;

/// Primes in increasing order, so many that all but the `spare` largest still reach `size`.
inline std::vector<limb> choose_primes(std::size_t bits, const natural& size, std::size_t spare) {
  if (spare > max_chosen_moduli || size.bits() / bits > max_chosen_moduli) {
    reject({"the request needs more than ", max_chosen_moduli, " moduli, which is the limit"});
  }
  prime_source source(bits);
  std::vector<limb> primes;
  const auto take = [&] {
    primes.push_back(source.next());
    if (primes.back() == 0) {
      reject({"there are only ", primes.size() - 1, " primes of ", bits,
              " bits, too few for this size and damage; use more bits"});
    }
  };
  while (primes.size() < spare + std::max<std::size_t>(1, (size.bits() - 1) / bits)) take();
  natural product =
      product_of(spare, primes.size(), [&](std::size_t i) { return limbs(&primes[i], 1); });
  for (; product < size; product.multiply_add(primes.back())) take();
  std::reverse(primes.begin(), primes.end());
  return primes;
}

}  // namespace detail

/// The fewest of the largest primes of `bits` bits, in increasing order, on which the CR code with
/// `size` messages corrects the damage wherever it falls. For signed messages in [-B, B], pass
/// 2B + 1. Throws std::invalid_argument if there are too few such primes. Costs a search
/// for each prime.
template <integer Symbol = std::uint64_t, detail::integer_or_expression Int>
[[nodiscard]] std::vector<Symbol> choose_moduli(std::size_t bits, const Int& size,
                                                damage survive = {}) {
  using namespace detail;
  constexpr std::size_t most = std::min<std::size_t>(capacity_bits<Symbol>(), limb_bits);
  if (bits < 2 || bits > most) reject({"bits = ", bits, "; it must be from 2 to ", most});
  const std::size_t spare = 2 * std::min(survive.errors, max_chosen_moduli) +
                            std::min(survive.erasures, max_chosen_moduli + 1);
  return to_moduli<Symbol>(
      alphabet(choose_primes(bits, checked_natural("size", evaluated(size), 1), spare)));
}

}  // namespace intcodes

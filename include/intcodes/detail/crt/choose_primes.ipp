// Defines the entry points of choose_primes.hpp.
#pragma once

#include <algorithm>

#include <intcodes/detail/crt/choose_primes.hpp>
#include <intcodes/detail/crt/prime_source.hpp>
#include <intcodes/detail/numbers/reject.hpp>

namespace intcodes::detail {

INTCODES_ENTRY std::vector<limb> choose_primes(std::size_t bits, const natural& size,
                                               std::size_t spare) {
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

}  // namespace intcodes::detail

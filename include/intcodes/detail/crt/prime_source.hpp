// The primes of one size.
#pragma once

#include <utility>

#include <intcodes/detail/limbs/primes.hpp>

namespace intcodes::detail {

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

}  // namespace intcodes::detail

// How the designer and the families of codes talk to each other.
//
// The designer wants the code with the largest payload (log2 of the number of words) for a length,
// a locality and a distance. Building a code can be slow, so each family first lists proposals: a
// recipe, and a payload that the result will not exceed. The designer then builds only those that
// could beat the best code in hand.
#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/handle.hpp>
#include <intcodes/detail/limbs/primes.hpp>
#include <intcodes/types/design_request.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// A code that could be built, of the length asked for or shorter. The default is "no code".
struct proposal {
  /// In bits. The code must not hold more: the designer would find it for some requests and skip
  /// it for others, and a more modest request could then get a smaller code.
  double payload = 0;
  /// Gives nothing if the recipe turns out not to work. It may borrow the design_goal.
  std::function<std::optional<code_handle>()> build{};

  /// Keeps the better of two proposals whose codes hold exactly their payloads.
  void consider(proposal other) {
    if (other.payload > payload + tie_bits) *this = std::move(other);
  }

  /// Payloads this close count as equal, so that rounding does not decide between two codes.
  static constexpr double tie_bits = 1e-9;
};

/// A family proposes everything that it would for a shorter length, a smaller locality or a greater
/// distance, or something as good. So asking the designer for less never gives a smaller code.
using proposals = std::vector<proposal>;

/// What is asked for, apart from the length, and what the families share while several lengths are
/// tried: a list of primes, and the codes that were built already.
struct design_goal {
  std::size_t r;                // the locality: the most symbols that the repair of one reads
  std::size_t d;                // the least Hamming distance, at least 2
  std::size_t bits;             // every modulus is below 2^bits
  std::vector<limb> primes{};   // the largest primes below 2^bits, in descending order
  std::vector<double> logs{0};  // logs[k] is log2 of the product of the first k of them
  std::map<std::pair<code_family, std::vector<std::size_t>>, std::optional<code_handle>> built{};

  /// Calls build() the first time that a family names these parameters, and remembers the result.
  template <std::invocable Build>
  std::optional<code_handle> once(code_family family, std::vector<std::size_t> parameters,
                                  const Build& build) {
    const std::pair key{family, std::move(parameters)};
    const auto known = built.find(key);
    return known != built.end() ? known->second : built[key] = build();
  }

  /// Extends `primes` and `logs` to n primes, or to as many as there are.
  void find_primes(std::size_t n) {
    while (primes.size() < n && (primes.empty() || primes.back() > 2)) {
      const limb top = low_mask(bits);
      primes.push_back(!primes.empty() ? prime_below(primes.back())
                       : is_prime(top) ? top
                                       : prime_below(top));
      logs.push_back(logs.back() + std::log2(static_cast<double>(primes.back())));
    }
  }

  /// log2 of the product of primes[first], ..., primes[last - 1].
  [[nodiscard]] double bits_of_primes(std::size_t first, std::size_t last) const {
    return logs[last] - logs[first];
  }

  /// The same primes as moduli, the smallest first.
  [[nodiscard]] alphabet ascending_primes(std::size_t first, std::size_t last) const {
    alphabet moduli;
    for (std::size_t i = last; i-- > first;) moduli.push_back({&primes[i], 1});
    return moduli;
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail

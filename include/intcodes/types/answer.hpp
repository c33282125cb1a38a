// The answer of a computation, and what it rests on.
#pragma once

#include <intcodes/types/requirements.hpp>

#include <cstdint>
#include <tuple>
#include <vector>

#include <intcodes/types/bindings.hpp>
#include <intcodes/types/result.hpp>

namespace intcodes {

/// Why a result was accepted.
enum class confirmation {
  bound,         ///< no other value within the goal's bound is possible under the fault limits
  fresh_primes,  ///< primes that it was not drawn from agree with it, which is likely but no proof
  own_check,     ///< the `check` of an unbounded goal accepted it
};

/// A result, and the faults that showed on the way. The lists are in increasing order.
template <class Value>
struct answer {
  Value value;                       ///< the result
  std::vector<std::size_t> wrong;    ///< the workers that sent something else
  std::vector<std::size_t> missing;  ///< those that failed, never replied, or were left far behind
  std::size_t residues = 0;          ///< how many replies it was drawn from
  bool proven = true;                ///< whether it is confirmed by the bound
  /// The primes at which the other workers sent something else. No worker is called wrong while
  /// the allowance for unlucky primes explains all. Beyond that, a lie and an unlucky prime can
  /// look alike: a liar's prime may be listed here, and an honest worker with an unlucky prime in
  /// `wrong`. Under `as_needed`, a worker is called wrong only if most of its replies are.
  std::vector<std::uint64_t> unlucky{};
  confirmation confirmed_by = confirmation::bound;  ///< why it was accepted
};

/// What is known of a result that may not be finished. An entry has settled once the primes confirm
/// it, by the rule for a goal without bounds. That is no proof, even if the goal has bounds.
template <class Value>
struct partial_answer {
  Value value{};  ///< the entries that have settled; the others are 0, or absent if it is sparse
  /// The keys or indices of the others, in increasing order. A single number has the index 0.
  std::vector<std::uint64_t> open{};
  /// About how many more bits of primes the result takes, if no worker is set aside; 0 only if it
  /// is finished. Without a bound, nobody knows how large an open entry is, so this is a rough
  /// guess.
  std::size_t more_bits = 0;
};

namespace detail {

/// Serves `auto [value, wrong, missing, residues, proven] = *got`.
template <class Value>
struct bound_fields<answer<Value>> {
  using type = answer<Value>;
  static constexpr std::tuple members{&type::value, &type::wrong, &type::missing, &type::residues,
                                      &type::proven};
};

}  // namespace detail
}  // namespace intcodes
